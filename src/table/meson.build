core_sources += files(
  'contraction.c',
  'logarithm.c',
  'margins.c',
  'query.c',
  'space.c',
  'sweep.c',
  'table.c',
)
