core_tests += ['cli/test-cli', 'cli/test-streams']
