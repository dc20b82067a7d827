core_tests += ['import/test-import']
