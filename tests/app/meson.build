c_tests = {
  'faults': files('test-faults.c', 'desk.c', 'operator.c'),
  'plot': files('test-plot.c', 'desk.c'),
  'record-view': files('test-record-view.c', 'desk.c'),
  'rig': files('test-rig.c', 'desk.c', 'operator.c'),
  'review-view': files('test-review-view.c', 'desk.c'),
  'signals': files('test-signals.c', 'desk.c', 'operator.c'),
}
c_test_deps = [app_dep]
python_tests = ['test_recording.py', 'test_window.py']
test_depends += entrain_app
