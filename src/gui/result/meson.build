gui_sources += files(
  'cells-view.c',
  'plot-view.c',
  'result-view.c',
  'rows-view.c',
)
