core_tests += [
  'analysis/test-comparison',
  'analysis/test-count-models',
  'analysis/test-examples',
  'analysis/test-relational',
  'analysis/test-synthesis-result',
  'analysis/test-teaching',
]
