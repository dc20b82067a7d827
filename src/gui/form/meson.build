gui_sources += files(
  'cell-grid.c',
  'chips.c',
  'compare.c',
  'comparison.c',
  'conditional.c',
  'controls.c',
  'counts.c',
  'cycle-builder.c',
  'ensemble.c',
  'form.c',
  'gibbs.c',
  'graph.c',
  'loglinear.c',
  'model.c',
  'order.c',
  'rake.c',
  'relational.c',
  'study.c',
  'synthesis.c',
  'terms.c',
)

subdir('bayes')
