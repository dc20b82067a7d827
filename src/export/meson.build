core_sources += files(
  'csv.c',
  'folder.c',
  'image.c',
  'listing.c',
  'markup.c',
  'plot-table.c',
  'print-json.c',
  'print-text.c',
  'report-html.c',
  'report-pdf.c',
  'report.c',
)
