core_sources += files(
  'contraction.c',
  'logarithm.c',
  'margins.c',
  'space.c',
  'sweep.c',
  'table.c',
)
