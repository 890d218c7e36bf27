test_env = environment({
  'ENTRAIN_BUILD_DIR': meson.project_build_root(),
  'ENTRAIN_PLUGIN_PATH': meson.project_build_root() / 'plugins',
  # No test may reach this computer's own Bluetooth.
  'DBUS_SYSTEM_BUS_ADDRESS': 'disabled:',
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  # GIO leaks while it lists the modules that some desktops install, and none is needed.
  'GIO_MODULE_DIR': meson.current_build_dir() / 'no-gio-modules',
  'GIO_USE_VFS': 'local',
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'lsan.supp',
  'PYTHONDONTWRITEBYTECODE': '1',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})

# The first python3 on the path may be one that lacks the distribution's packages.
python = disabler()
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  if candidate.found() and run_command(candidate, '-c', 'import pytest, h5py, scipy',
                                       check: false).returncode() == 0
    python = candidate
    break
  endif
endforeach
if is_disabler(python)
  warning('pytest, h5py or SciPy is missing: only the C tests will run')
endif

# These run the programs hundreds of times, which takes too long under the sanitizers for CI.
long_tests = ['test_breaths', 'test_coupling', 'test_edits', 'test_fatigue', 'test_install',
              'test_lrc', 'test_metabolic', 'test_ramp', 'test_steps', 'test_translations']

# A folder lists its tests: c_tests as { name: sources }, python_tests as file names.
foreach suite : ['core', 'dsp', 'transport', 'acquire', 'session', 'formats', 'analysis', 'report',
                 'export', 'plugins', 'fuzz', 'cli', 'soak', 'compatibility', 'app', 'install']
  c_tests = {}
  c_test_deps = [entrain_dep]
  python_tests = []
  test_depends = [plugins, entrain_cli]
  subdir(suite)

  foreach name, sources : c_tests
    program = executable('test-' + name, sources, dependencies: c_test_deps)
    test(name, program, suite: suite, env: test_env, depends: test_depends, protocol: 'tap',
         timeout: 300)
  endforeach
  foreach file : python_tests
    name = fs.stem(file)
    test(name, python, suite: name in long_tests ? [suite, 'long'] : suite, env: test_env,
         depends: test_depends, timeout: 600,
         args: ['-m', 'pytest', '-q', meson.current_source_dir() / suite / file])
  endforeach
endforeach

subdir('threads')
