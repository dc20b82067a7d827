gui_sources += files(
  'ask-bounds.c',
  'ask-view.c',
  'bounded-bar.c',
  'cells-view.c',
  'data-dialog.c',
  'keep-dialog.c',
  'likeliest.c',
  'plot-view.c',
  'replay-dialog.c',
  'result-view.c',
  'rows-view.c',
)
