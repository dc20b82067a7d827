core_sources += files(
  'algebra.c',
  'evidence.c',
  'instances.c',
  'integral.c',
  'mixture.c',
  'partitions.c',
  'saturated.c',
)
