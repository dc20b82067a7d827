core_tests += [
  'analysis/test-calculation',
  'analysis/test-changes',
  'analysis/test-comparison',
  'analysis/test-count-models',
  'analysis/test-examples',
  'analysis/test-language',
  'analysis/test-limits',
  'analysis/test-memory',
  'analysis/test-phases',
  'analysis/test-relational',
  'analysis/test-settings',
  'analysis/test-synthesis-result',
  'analysis/test-teaching',
  'analysis/test-typed-tables',
  'analysis/test-workings',
]
window_tests += ['analysis/test-forms-window', 'analysis/test-memory-window']
