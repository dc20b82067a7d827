core_sources += files(
  'fit-mosaic.c',
  'fit-report.c',
  'formula.c',
  'loglinear-report.c',
  'meaning.c',
  'method-labels.c',
  'methods.c',
  'named-counts.c',
  'named-model.c',
  'named-order.c',
  'named-ranges.c',
  'scan-name.c',
)
