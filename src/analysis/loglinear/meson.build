core_sources += files(
  'exact.c',
  'loglinear.c',
  'scaling.c',
)
