core_sources += files(
  'anderson.c',
  'cholesky.c',
  'lattice.c',
  'linear-programme.c',
  'markov.c',
  'minimise.c',
  'parallel.c',
  'random.c',
  'rank.c',
  'scratch.c',
)
