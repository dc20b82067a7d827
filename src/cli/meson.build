cli_sources += files(
  'import.c',
  'main.c',
  'report.c',
  'run.c',
  'table.c',
)
