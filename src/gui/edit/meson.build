gui_sources += files(
  'cell-slider.c',
  'item-header.c',
  'merge-dialog.c',
  'pivot-memory.c',
  'sum-dialog.c',
  'sweep-view.c',
  'table-dialog.c',
  'table-editor.c',
  'typist.c',
  'variables-editor.c',
)
