test_arguments = ['-DSOURCE_ROOT="@0@"'.format(meson.project_source_root())]

support = declare_dependency(
  link_with: static_library('support', 'support/support.c', c_args: test_arguments, dependencies: core),
  compile_args: test_arguments,
  include_directories: include_directories('.'),
  dependencies: core,
)

test_environment = {
  'JOINTLY_CLI': cli.full_path(),
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'leaks.txt',
  'TSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'support' / 'races.txt',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}

# A folder with tests of several sorts adds them to these lists.
core_tests = [
  'conditional/test-cycle',
  'conditional/test-synthesis',
  'conditional/test-shortcuts',
  'conditional/test-sketch',
  'ensemble/test-ensemble',
  'counts/test-raking',
  'counts/test-loglinear',
  'counts/test-exact',
]
window_tests = [
  'gui/test-journey',
  'gui/test-editing',
  'gui/test-board',
  'gui/test-graph',
  'gui/test-dialogs',
  'gui/test-scrolling',
  'gui/test-contrast',
  'gui/test-models',
  'gui/test-saving',
  'gui/test-classroom',
  'gui/test-lessons',
  'gui/test-projector',
  'gui/test-gallery',
  'gui/test-inexact',
  'gui/test-guide',
  'gui/test-screens',
  'gui/test-folding',
  'gui/test-keyboard',
  'gui/test-recovery',
  'gui/test-stress',
  'gui/test-windows',
]
core_benchmarks = ['bench/bench-kernels', 'bench/bench-cancel']
subdir('analysis')
subdir('base')
subdir('bayes')
subdir('cli')
subdir('document')
subdir('export')
subdir('fuzz')
subdir('import')
subdir('install')
subdir('numeric')
subdir('plot')
subdir('ranges')
subdir('table')

programs = {}
foreach path : core_tests
  name = path.split('/')[1]
  programs += {name: executable(name, path + '.c', dependencies: support)}
  test(
    name,
    programs[name],
    suite: 'core',
    depends: cli,
    env: test_environment,
    protocol: 'tap',
    timeout: 300,
  )
endforeach

# What scripts read is the same in every language.
in_german = find_program('support/in-german')
test(
  'test-cli-german',
  in_german,
  args: programs['test-cli'],
  suite: 'core',
  depends: cli,
  env: test_environment,
  protocol: 'tap',
  timeout: 300,
)

foreach path : core_benchmarks
  name = path.split('/')[1]
  benchmark(
    name,
    executable(name, path + '.c', dependencies: support),
    depends: cli,
    env: {'JOINTLY_CLI': cli.full_path()},
    timeout: 1800,
  )
endforeach

benchmark(
  'compare-peers',
  find_program('bench/compare-peers'),
  args: [cli, executable('time-fit', 'bench/time-fit.c', dependencies: support)],
  timeout: 1800,
)

if not get_option('gui')
  subdir_done()
endif

# The driver works the window through an X server. Without its headers these tests are skipped.
driver_libraries = [gui, support]
foreach name : ['gtk4-x11', 'x11', 'xtst']
  library = dependency(name, include_type: 'system', required: false)
  if not library.found()
    test(
      'window-tests',
      find_program('echo'),
      args: '1..0 # SKIP The tests of the window need the headers of @0@'.format(name),
      suite: 'gui',
      protocol: 'tap',
    )
    subdir_done()
  endif
  driver_libraries += library
endforeach

driver = declare_dependency(
  link_with: static_library(
    'driver',
    ['gui/driver.c', 'gui/random-edits.c', 'gui/reader.c', 'gui/wait.c'],
    dependencies: driver_libraries,
  ),
  dependencies: driver_libraries,
)
with_display = find_program('gui/with-display')

window_commands = {}
foreach path : window_tests
  name = path.split('/')[1]
  window_commands += {name: [executable(name, path + '.c', dependencies: driver)]}
endforeach
window_commands += {
  'test-german': [in_german.full_path(), executable('test-german', 'gui/test-german.c', dependencies: driver)],
  'test-screens-german': [in_german.full_path()] + window_commands['test-screens'],
}

foreach name, command : window_commands
  test(
    name,
    with_display,
    args: command,
    suite: 'gui',
    depends: app,
    # GTK and its libraries keep much of their memory to the end.
    env: test_environment + {'JOINTLY': app.full_path(), 'ASAN_OPTIONS': 'detect_leaks=0'},
    protocol: 'tap',
    is_parallel: false,
    timeout: 900,
  )
endforeach

benchmark(
  'edit-to-result',
  with_display,
  args: executable('bench-edit', 'bench/bench-edit.c', dependencies: driver),
  depends: app,
  timeout: 600,
)

benchmark(
  'main-loop-stalls',
  with_display,
  args: executable('bench-stall', 'bench/bench-stall.c', dependencies: driver),
  depends: app,
  timeout: 600,
)
