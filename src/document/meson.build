core_sources += files(
  'cells.c',
  'document.c',
  'edit-names.c',
  'edit-sheets.c',
  'edit-variables.c',
  'read.c',
  'sheet.c',
  'write.c',
)
