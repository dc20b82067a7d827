# A folder each, in the order of the window's menu. That of `rake` defines JT_RAKE_KIND.
kinds = [
  'synthesis',
  'ensemble',
  'gibbs',
  'study',
  'loglinear',
  'compare',
  'conditional',
  'relational',
  'bayes',
  'rake',
]

core_sources += files(
  'calculation.c',
  'frame.c',
  'inputs.c',
  'kinds.c',
  'remedy.c',
  'replay.c',
  'result.c',
  'run.c',
  'settings.c',
  'typed.c',
  'worked-cell.c',
)

subdir('shared')
kind_calls = []
foreach kind : kinds
  subdir(kind)
  kind_calls += 'DO(JT_@0@_KIND)'.format(kind.underscorify().to_upper())
endforeach

configure_file(output: 'kind-list.h', configuration: {'JT_FOR_EACH_KIND(DO)': ' '.join(kind_calls)})
