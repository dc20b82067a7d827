gui_sources += files(
  'autosave.c',
  'backup.c',
  'exports.c',
  'file-dialog.c',
  'fingerprint.c',
  'import-columns.c',
  'import-dialog.c',
  'opening.c',
  'recovery.c',
  'saving.c',
)
