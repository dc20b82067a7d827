datadir = get_option('datadir')
examples_dir = datadir / meson.project_name() / 'examples'
guide_dir = datadir / 'doc' / meson.project_name()

install_subdir('examples', install_dir: examples_dir, strip_directory: true)
install_subdir(
  '..' / 'docs',
  install_dir: guide_dir,
  strip_directory: true,
  exclude_files: ['architecture.md', 'extending.md'],
)
subdir('man')

# What the desktop reads, once the translations are merged in.
desktop_data = []

if not get_option('gui')
  subdir_done()
endif

gnome = import('gnome')
subdir('settings')
resources = gnome.compile_resources(
  'resources',
  'jointly.gresource.xml',
  source_dir: '..',
  c_name: 'jt',
)

# A desktop's PATH need not reach the prefix, so outside /usr the launcher names the whole path.
command = get_option('prefix') / get_option('bindir') / 'jointly'
if command == '/usr/bin/jointly'
  command = 'jointly'
else
  command = command.replace('%', '%%')
  foreach special : ['"', '`', '$']
    command = command.replace(special, '\\\\' + special)
  endforeach
  command = '"@0@"'.format(command)
endif

launcher = configure_file(
  input: application_id + '.desktop.in',
  output: 'launcher.in',
  configuration: {'command': command},
)

foreach extension, entry : {
  '.desktop': {'source': launcher, 'type': 'desktop', 'folder': 'applications'},
  '.metainfo.xml': {'source': application_id + '.metainfo.xml.in', 'type': 'xml', 'folder': 'metainfo'},
  '.xml': {'source': application_id + '.mime.xml.in', 'type': 'xml', 'folder': 'mime' / 'packages'},
}
  desktop_data += i18n.merge_file(
    # merge_file() does not notice a changed translation, but this copy does.
    input: custom_target(
      input: entry['source'],
      output: application_id + extension + '.in',
      command: ['cp', '@INPUT@', '@OUTPUT@'],
      depends: catalogues,
    ),
    output: application_id + extension,
    type: entry['type'],
    po_dir: meson.project_source_root() / 'po',
    install: true,
    install_dir: datadir / entry['folder'],
  )
endforeach

icon_dir = datadir / 'icons' / 'hicolor'
install_data('..' / 'icons' / application_id + '.svg', install_dir: icon_dir / 'scalable' / 'apps')
install_data('..' / 'icons' / application_id + '-symbolic.svg', install_dir: icon_dir / 'symbolic' / 'apps')

# A system without one of these tools has no such cache to refresh.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
