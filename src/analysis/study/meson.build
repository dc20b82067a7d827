core_sources += files(
  'monte-carlo.c',
  'race.c',
  'random-conditionals.c',
  'scaling.c',
  'study.c',
)
