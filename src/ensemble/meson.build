core_sources += files(
  'descent.c',
  'divergence.c',
  'ensemble.c',
  'members.c',
  'programme.c',
  'random-scan.c',
  'sampler.c',
  'soundness.c',
)
