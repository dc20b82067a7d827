gui_sources += files(
  'item-header.c',
  'table-dialog.c',
  'table-editor.c',
  'variables-editor.c',
)
