core_sources += files(
  'csv.c',
  'folder.c',
  'image.c',
  'print-json.c',
  'print-text.c',
)
