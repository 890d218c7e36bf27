test_depends += executable('dsp-probe', 'probe.c',
  link_with: libentrain,
  include_directories: includes,
  dependencies: [gio_dep, math_dep],
)
python_tests = ['test_dsp.py']
c_tests = {
  'dsp-properties': files('cases.c', 'filter-properties.c', 'level-properties.c',
                          'peak-properties.c', 'turn-properties.c'),
}
