lib_sources += files(
  'channel.c',
  'columns.c',
  'error.c',
  'program.c',
  'recording.c',
  'settings.c',
  'stream.c',
  'text.c',
  'units.c',
)
