python_tests = ['test_export_tables.py', 'test_export_edf.py']
