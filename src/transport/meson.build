lib_sources += files(
  'addresses.c',
  'clock.c',
  'link.c',
  'local.c',
  'tcp.c',
)
