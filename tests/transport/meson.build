c_tests = { 'tcp': files('test-tcp.c') }
