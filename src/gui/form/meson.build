gui_sources += files(
  'comparison.c',
  'cycle-builder.c',
  'ensemble.c',
  'form.c',
  'gibbs.c',
  'model.c',
  'order.c',
  'rake.c',
  'study.c',
  'synthesis.c',
)
