c_tests = { 'core': files('test-core.c') }
