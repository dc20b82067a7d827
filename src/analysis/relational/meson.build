core_sources += files(
  'relational.c',
  'report.c',
  'subsets.c',
)
