python_tests = ['test_commands.py', 'test_record.py', 'test_session_file.py', 'test_timing.py']
