python_tests = ['test_version_1.py']
