lib_sources += files(
  'anonymise.c',
  'cursor.c',
  'description.c',
  'edf-header.c',
  'edf-plan.c',
  'edf.c',
  'export.c',
  'sheet.c',
  'staging.c',
  'tables.c',
)
