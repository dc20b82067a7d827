core_sources += files(
  'frame.c',
  'inputs.c',
  'kinds.c',
  'replay.c',
  'result.c',
  'run.c',
  'settings.c',
)

subdir('bayes')
subdir('compare')
subdir('conditional')
subdir('ensemble')
subdir('gibbs')
subdir('loglinear')
subdir('rake')
subdir('relational')
subdir('shared')
subdir('study')
subdir('synthesis')
