core_sources += files(
  'changes.c',
  'choice.c',
  'ensemble.c',
  'report.c',
)
