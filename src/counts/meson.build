core_sources += files(
  'raking.c',
)
