c_tests = {
  'belt-board': files('test-belt-board.c', 'desk.c', 'operator.c'),
  'devices': files('test-devices.c', 'desk.c', 'operator.c'),
  'editing': files('test-editing.c', 'analyst.c', 'desk.c'),
  'export-dialog': files('test-export-dialog.c', 'analyst.c', 'desk.c'),
  'fatigue-panel': files('test-fatigue-panel.c', 'desk.c', 'operator.c'),
  'faults': files('test-faults.c', 'desk.c', 'operator.c'),
  'import-dialog': files('test-import-dialog.c', 'desk.c'),
  'metabolic': files('test-metabolic.c', 'desk.c'),
  'plot': files('test-plot.c', 'desk.c'),
  'record-view': files('test-record-view.c', 'desk.c'),
  'results': files('test-results.c', 'desk.c'),
  'rig': files('test-rig.c', 'desk.c', 'operator.c'),
  'review-view': files('test-review-view.c', 'analyst.c', 'desk.c'),
  'sessions-view': files('test-sessions-view.c', 'desk.c', 'operator.c'),
  'signals': files('test-signals.c', 'desk.c', 'operator.c'),
}
mock_bluez = meson.project_source_root() / 'tests' / 'plugins' / 'mock_bluez.py'
c_test_deps = [app_dep, declare_dependency(compile_args: f'-DMOCK_BLUEZ="@mock_bluez@"')]
python_tests = ['test_recording.py', 'test_window.py']
test_depends += [entrain_app, test_plugins]
