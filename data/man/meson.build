foreach program : get_option('gui') ? ['jointly', 'jointly-cli'] : ['jointly-cli']
  install_man(
    configure_file(
      input: program + '.1.in',
      output: '@BASENAME@',
      configuration: {
        'version': meson.project_version(),
        'examples': (get_option('prefix') / examples_dir).replace('-', '\\-'),
        'guide': (get_option('prefix') / guide_dir).replace('-', '\\-'),
      },
    ),
  )
endforeach
