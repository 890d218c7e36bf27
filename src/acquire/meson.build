lib_sources += files(
  'simulator.c',
  'subject.c',
)
