gui_sources += files(
  'board.c',
  'card.c',
  'graph-editor.c',
  'graph-entry.c',
  'graph-input.c',
  'graph-margins.c',
  'graph-menus.c',
  'graph-node.c',
  'graph-view.c',
  'order-view.c',
  'ordering.c',
)
