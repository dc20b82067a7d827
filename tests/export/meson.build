core_tests += ['export/test-export', 'export/test-report']
