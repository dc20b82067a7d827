gui_sources += files(
  'alert.c',
  'application.c',
  'dialog.c',
  'discard.c',
  'focus.c',
  'gallery.c',
  'history.c',
  'name-entry.c',
  'preferences.c',
  'runner.c',
  'session.c',
  'sidebar.c',
  'start-page.c',
  'style.c',
  'widgets.c',
  'window-actions.c',
  'window.c',
  'wrap-box.c',
  'zoom.c',
)

subdir('edit')
subdir('files')
subdir('form')
subdir('grid')
subdir('help')
subdir('result')
