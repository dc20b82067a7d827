core_sources += files(
  'axes.c',
  'bars.c',
  'boxes.c',
  'canvas.c',
  'draw.c',
  'graph.c',
  'heat.c',
  'lines.c',
  'mosaic.c',
  'plot.c',
  'scale.c',
  'subgraphs.c',
)
