core_sources += files(
  'cell-sweep.c',
  'geometry.c',
  'synthesis.c',
  'trace.c',
  'verdict.c',
)
