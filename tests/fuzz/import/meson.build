fuzz_targets += ['import/number', 'import/text', 'import/xlsx', 'import/ods']
if readstat.found()
  fuzz_targets += ['import/spss', 'import/stata']
endif
