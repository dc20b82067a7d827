core_tests += [
  'document/test-arrows',
  'document/test-document',
  'document/test-count-edits',
  'document/test-fixtures',
  'document/test-questions',
  'document/test-range-cells',
  'document/test-reshape',
  'document/test-rest',
]
