core_sources += files(
  'decimal-mark.c',
  'error.c',
  'file.c',
  'json.c',
  'memory.c',
  'number.c',
  'setup.c',
  'text.c',
)
