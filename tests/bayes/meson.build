core_tests += ['bayes/test-bayes']
window_tests += ['bayes/test-bayes-window']
core_benchmarks += ['bayes/bench-bayes']
