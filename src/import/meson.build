core_sources += files(
  'amount.c',
  'archive.c',
  'crosstab-shape.c',
  'encoding.c',
  'entries.c',
  'import.c',
  'layout.c',
  'levels.c',
  'listing.c',
  'merge.c',
  'notes.c',
  'ods.c',
  'probabilities.c',
  'records.c',
  'source.c',
  'table-bounds.c',
  'tally.c',
  'text.c',
  'unicode.c',
  'values.c',
  'variables.c',
  'words.c',
  'worksheet.c',
  'xlsx-styles.c',
  'xlsx.c',
  'xml.c',
)

if readstat.found()
  core_sources += files('child.c', 'statistics-job.c', 'statistics.c')
else
  core_sources += files('statistics-absent.c')
endif
