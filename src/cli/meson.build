cli_sources += files(
  'import.c',
  'main.c',
  'run.c',
  'table.c',
)
