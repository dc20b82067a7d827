gui_sources += files(
  'clipboard.c',
  'draw.c',
  'frame.c',
  'grid.c',
  'input.c',
  'layout.c',
  'model.c',
  'pivot-bar.c',
  'scroller.c',
  'table.c',
)
