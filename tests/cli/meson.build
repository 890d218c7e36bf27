test_depends += shared_module('hurried-rig', 'hurried-rig.c', name_prefix: '',
                              include_directories: includes, dependencies: gio_dep)

python_tests = [
  'test_calibrate.py',
  'test_commands.py',
  'test_quality.py',
  'test_record.py',
  'test_session_file.py',
  'test_survival.py',
  'test_timing.py',
]
