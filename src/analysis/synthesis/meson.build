core_sources += files(
  'cell-sweep.c',
  'conflict.c',
  'filler.c',
  'geometry.c',
  'partial.c',
  'questions.c',
  'repair.c',
  'rounding.c',
  'synthesis.c',
  'trace.c',
  'values.c',
  'verdict.c',
)
