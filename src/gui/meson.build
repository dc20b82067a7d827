gui_sources += files(
  'application.c',
  'discard.c',
  'exports.c',
  'file-dialog.c',
  'gallery.c',
  'import-columns.c',
  'import-dialog.c',
  'name-entry.c',
  'runner.c',
  'session.c',
  'sidebar.c',
  'start-page.c',
  'widgets.c',
  'window-actions.c',
  'window-files.c',
  'window.c',
  'zoom.c',
)

subdir('edit')
subdir('form')
subdir('grid')
subdir('result')
