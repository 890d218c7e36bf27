lib_sources += files(
  'palette.c',
  'ticks.c',
)
