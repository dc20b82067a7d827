fuzz_targets += ['analysis/document', 'analysis/formula']
