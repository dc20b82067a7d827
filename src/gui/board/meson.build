gui_sources += files(
  'board.c',
  'card.c',
)
