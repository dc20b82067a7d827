test(
  'test-install',
  find_program('test-install'),
  args: [
    meson.project_build_root(),
    get_option('gui').to_string(),
    get_option('prefix') / get_option('bindir'),
    get_option('prefix') / get_option('datadir'),
    get_option('prefix') / get_option('mandir'),
    get_option('prefix') / get_option('localedir'),
  ],
  suite: 'install',
  depends: [cli, catalogues, desktop_data],
  env: test_environment,
  protocol: 'tap',
  timeout: 300,
)
