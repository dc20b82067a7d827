# The compiled copy serves the programs of the build folder.
schemas = gnome.compile_schemas(build_by_default: true, depend_files: application_id + '.gschema.xml')
install_data(application_id + '.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
