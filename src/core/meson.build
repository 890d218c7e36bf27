lib_sources += files(
  'channel.c',
  'columns.c',
  'error.c',
  'facts.c',
  'files.c',
  'json.c',
  'program.c',
  'recording.c',
  'settings.c',
  'stream.c',
  'text.c',
  'units.c',
)
