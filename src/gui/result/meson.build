gui_sources += files(
  'ask-view.c',
  'cells-view.c',
  'data-dialog.c',
  'plot-view.c',
  'replay-dialog.c',
  'result-view.c',
  'rows-view.c',
)
