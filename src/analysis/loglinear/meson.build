core_sources += files(
  'effects.c',
  'exact.c',
  'loglinear.c',
  'scaling.c',
)
