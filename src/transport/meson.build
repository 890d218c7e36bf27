lib_sources += files(
  'clock.c',
  'link.c',
  'local.c',
  'tcp.c',
)
