core_sources += files(
  'bayes.c',
  'report-algebra.c',
  'report-evidence.c',
  'report-instances.c',
  'report-priors.c',
)
