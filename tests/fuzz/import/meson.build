fuzz_targets += []
