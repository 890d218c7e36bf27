c_tests = {
  'table-cells': files('test-cells.c'),
  'import': files('test-import.c'),
  'table-blocks': files('test-blocks.c'),
}
python_tests = ['test_tables.py', 'test_table_times.py', 'test_import_files.py',
  'test_workbooks.py', 'test_carts.py', 'test_delsys.py', 'test_opensignals.py', 'test_xdf.py',
  'test_limits.py']
python_tests += ['test_markers.py', 'test_numbers.py']
