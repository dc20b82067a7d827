core_sources += files(
  'amount.c',
  'entries.c',
  'import.c',
  'layout.c',
  'records.c',
  'tally.c',
)
