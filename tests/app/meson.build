foreach name : ['belt-board', 'devices', 'editing', 'export-dialog', 'fatigue-panel', 'faults',
                'import-dialog', 'metabolic', 'plot', 'record-view', 'results', 'review-view',
                'rig', 'sessions-view', 'shell', 'signals']
  c_tests += {name: files(f'test-@name@.c')}
endforeach

schemas = meson.project_build_root() / 'data' / 'schemas'
desk = static_library('desk', 'access.c', 'analyst.c', 'desk.c', 'operator.c',
  c_args: f'-DSCHEMAS="@schemas@"',
  include_directories: includes,
  dependencies: [lib_deps, app_deps],
)
mock_bluez = meson.project_source_root() / 'tests' / 'plugins' / 'mock_bluez.py'
c_test_deps = [
  declare_dependency(link_with: desk, compile_args: f'-DMOCK_BLUEZ="@mock_bluez@"'),
  app_dep,
]
python_tests = ['test_recording.py', 'test_window.py']
test_depends += [entrain_app, test_plugins]
