# All that is installed.
test_depends += [entrain_app, compiled_schema, desktop_files, manual_pages, translations]
python_tests = ['test_install.py']
