cli_sources += files(
  'import.c',
  'input.c',
  'interrupt.c',
  'main.c',
  'progress.c',
  'report.c',
  'run.c',
  'table.c',
)
