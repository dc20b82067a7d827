gui_sources += files(
  'help-window.c',
  'markdown.c',
  'topics.c',
)
