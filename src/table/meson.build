core_sources += files(
  'space.c',
  'sweep.c',
  'table.c',
)
