install_subdir('examples', install_dir: get_option('datadir') / meson.project_name())

if get_option('gui')
  gnome = import('gnome')
  subdir('settings')
  resources = gnome.compile_resources(
    'resources',
    'jointly.gresource.xml',
    source_dir: '..',
    c_name: 'jt',
  )
  install_data(application_id + '.desktop', install_dir: get_option('datadir') / 'applications')
  install_data(
    '..' / 'icons' / application_id + '.svg',
    install_dir: get_option('datadir') / 'icons' / 'hicolor' / 'scalable' / 'apps',
  )
endif
