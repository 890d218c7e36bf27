c_tests = {
  'plot': files('test-plot.c', 'desk.c'),
  'record-view': files('test-record-view.c', 'desk.c'),
  'review-view': files('test-review-view.c', 'desk.c'),
}
c_test_deps = [app_dep]
python_tests = ['test_window.py']
test_depends += entrain_app
