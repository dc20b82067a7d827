configure_file(
  output: 'config.h',
  configuration: {
    'GETTEXT_PACKAGE': '"@0@"'.format(meson.project_name()),
    'JT_APPLICATION_ID': '"@0@"'.format(application_id),
    'JT_LOCALE_DIR': '"@0@"'.format(get_option('localedir')),
    'JT_PREFIX': '"@0@"'.format(get_option('prefix')),
    'JT_SCHEMA_DIR': '"@0@"'.format(get_option('datadir') / 'glib-2.0' / 'schemas'),
    'JT_VERSION': '"@0@"'.format(meson.project_version()),
  },
)

core_sources = []
subdir('base')
subdir('table')
subdir('numeric')
subdir('conditional')
subdir('ranges')
subdir('ensemble')
subdir('counts')
subdir('bayes')
subdir('document')
subdir('import')
subdir('plot')
subdir('analysis')
subdir('export')

# Built without GTK, so that the compiler keeps the window out of the methods.
core = declare_dependency(
  link_with: static_library('jointly-core', core_sources, dependencies: core_libraries),
  include_directories: include_directories('.'),
  dependencies: core_libraries,
)

cli_sources = []
subdir('cli')

cli = executable('jointly-cli', cli_sources, dependencies: core, link_depends: catalogues, install: true)

if not get_option('gui')
  subdir_done()
endif

gui_sources = []
subdir('gui')

gui_libraries = [
  core,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('md4c', include_type: 'system'),
]

# Generated code is not held to the project's warnings.
resource_library = static_library(
  'jointly-resources',
  resources,
  c_args: '-w',
  dependencies: core_libraries,
)

gui = declare_dependency(
  link_with: static_library('jointly-gui', gui_sources, dependencies: gui_libraries),
  link_whole: resource_library,
  dependencies: gui_libraries,
)

# Run from the build folder, it reads the schema and the translations there.
app = executable('jointly', 'gui/main.c', dependencies: gui, link_depends: [schemas, catalogues], install: true)
