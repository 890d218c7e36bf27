test_plugins = []
foreach name : ['hurried-rig', 'logger']
  test_plugins += shared_module(name, name + '.c', name_prefix: '', include_directories: includes,
                                dependencies: gio_dep)
endforeach
test_depends += [test_plugins, translations]

python_tests = [
  'test_calibrate.py',
  'test_commands.py',
  'test_quality.py',
  'test_record.py',
  'test_sandbox.py',
  'test_scan.py',
  'test_sending.py',
  'test_session_file.py',
  'test_survival.py',
  'test_timing.py',
  'test_translations.py',
]
