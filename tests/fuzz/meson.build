# The target FOLDER/NAME is FOLDER/fuzz-NAME.c, and its kept inputs are in inputs/NAME.
fuzz_targets = []
subdir('analysis')
subdir('import')

foreach path : fuzz_targets
  name = path.split('/')[1]
  sources = [path.split('/')[0] / 'fuzz-' + name + '.c', 'setup.c']
  if get_option('fuzz')
    executable('fuzz-' + name, sources, dependencies: support, link_args: '-fsanitize=fuzzer')
  else
    test(
      'replay-' + name,
      executable('replay-' + name, sources, 'replay.c', dependencies: support),
      args: name,
      suite: 'core',
      env: test_environment,
      protocol: 'tap',
      timeout: 300,
    )
  endif
endforeach
