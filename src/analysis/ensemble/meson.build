core_sources += files(
  'ensemble.c',
  'report.c',
)
