c_tests = {}
