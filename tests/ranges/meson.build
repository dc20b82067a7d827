core_tests += 'ranges/test-ranges'
core_benchmarks += 'ranges/bench-ranges'
