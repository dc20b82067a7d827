core_sources += files(
  'cells.c',
  'crosstab.c',
  'document.c',
  'edit-levels.c',
  'edit-names.c',
  'edit-settings.c',
  'edit-sheets.c',
  'edit-variables.c',
  'read.c',
  'regroup.c',
  'sheet.c',
  'write.c',
)
