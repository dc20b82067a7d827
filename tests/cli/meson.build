core_tests += ['cli/test-cli']
