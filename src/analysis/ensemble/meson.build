core_sources += files(
  'choice.c',
  'ensemble.c',
  'report.c',
)
