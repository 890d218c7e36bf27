lib_sources += files(
  'addresses.c',
  'clock.c',
  'found.c',
  'link.c',
  'local.c',
  'pty.c',
  'serial-list.c',
  'serial.c',
  'tcp.c',
  'uuid.c',
)
