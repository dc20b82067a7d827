core_tests += ['base/test-number', 'base/test-process', 'base/test-replace', 'base/test-text']
core_tests += 'base/test-budget'
