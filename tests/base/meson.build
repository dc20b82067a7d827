core_tests += ['base/test-number', 'base/test-text']
