core_sources += files(
  'attributes.c',
  'decimal-mark.c',
  'draft.c',
  'error.c',
  'file.c',
  'json.c',
  'memory.c',
  'number.c',
  'process.c',
  'replace.c',
  'setup.c',
  'text.c',
)
