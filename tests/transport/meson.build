c_tests = {
  'bluetooth': files('test-bluetooth.c'),
  'serial': files('test-serial.c'),
  'tcp': files('test-tcp.c'),
}
