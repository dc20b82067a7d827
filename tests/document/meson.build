core_tests += ['document/test-document']
