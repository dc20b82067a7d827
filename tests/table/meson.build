core_tests += ['table/test-table']
