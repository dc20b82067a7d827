core_sources += files(
  'margins.c',
  'space.c',
  'sweep.c',
  'table.c',
)
