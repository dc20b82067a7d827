core_sources += files(
  'conditional.c',
  'report.c',
)
