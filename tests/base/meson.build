core_tests += ['base/test-number']
