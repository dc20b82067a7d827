core_sources += files(
  'error.c',
  'file.c',
  'json.c',
  'number.c',
  'setup.c',
  'text.c',
)
