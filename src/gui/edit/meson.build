gui_sources += files(
  'item-header.c',
  'merge-dialog.c',
  'pivot-memory.c',
  'sum-dialog.c',
  'table-dialog.c',
  'table-editor.c',
  'variables-editor.c',
)
