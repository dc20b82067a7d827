project(
  'jointly',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'debug=true', 'optimization=3', 'warning_level=2'],
)

application_id = 'org.jointly.Jointly'
cc = meson.get_compiler('c')
i18n = import('i18n')
find_program('msgfmt')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks have the parameters that GLib gives them.
    '-Wno-unused-parameter',
    # Fusing would make the last digits depend on the processor.
    '-ffp-contract=off',
    # Nothing reads errno or the exception flags, and keeping them true would stop vectorising.
    '-fno-math-errno',
    '-fno-trapping-math',
  ),
  # Debian 12 is the oldest supported system: a newer call must not compile.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DG_LOG_DOMAIN="Jointly"',
  language: 'c',
)

readstat = cc.find_library('readstat', has_headers: 'readstat.h', required: get_option('readstat'))

core_libraries = [
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
  dependency('cairo', include_type: 'system'),
  dependency('gsl', include_type: 'system'),
  dependency('jansson', version: '>= 2.14', include_type: 'system'),
  dependency('zlib', include_type: 'system'),
  readstat,
  cc.find_library('glpk', has_headers: 'glpk.h'),
  cc.find_library('m'),
  dependency('threads'),
]

subdir('po')
subdir('data')
subdir('src')
if get_option('tests')
  subdir('tests')
endif
