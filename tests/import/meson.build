core_tests += ['import/test-import', 'import/test-tables', 'import/test-workbooks']
core_tests += readstat.found() ? ['import/test-child', 'import/test-statistics'] : ['import/test-statistics-absent']
window_tests += ['import/test-import-window']
core_benchmarks += ['import/bench-import']
