core_tests += ['numeric/test-lattice', 'numeric/test-numeric']
