c_test_deps += declare_dependency(include_directories: plugin_includes)
custom_sources = []
foreach name : ['checksum', 'description', 'ini', 'layout', 'lines', 'packet', 'packets', 'protocol',
                'values', 'words']
  custom_sources += files('../../plugins/custom' / name + '.c')
endforeach
custom_sources += files('../../plugins/common/counter.c', '../../plugins/common/messages.c')
c_tests = {
  'subject': files('test-subject.c'),
  'simulator': files('test-simulator.c'),
  'belt-protocol': files('test-belt-protocol.c', '../../plugins/belt-hub/protocol.c',
                         '../../plugins/common/belts.c'),
  'bitalino-protocol': files('test-bitalino-protocol.c', '../../plugins/bitalino/decoder.c',
                             '../../plugins/bitalino/protocol.c', '../../plugins/bitalino/turns.c'),
  'chest-protocol': files('test-chest-protocol.c', '../../plugins/chest-simulator/chest.c',
                          '../../plugins/chest-simulator/protocol.c'),
  'counter': files('test-counter.c', '../../plugins/common/counter.c'),
  'custom-description': files('test-custom-description.c') + custom_sources,
  'custom-protocol': files('test-custom-protocol.c') + custom_sources,
  'flow-protocol': files('test-flow-protocol.c', '../../plugins/flow/protocol.c'),
  'gas-mask-protocol': files('test-gas-mask-protocol.c', '../../plugins/gas-mask/protocol.c'),
  'gas-mask-takes': files('test-gas-mask-takes.c', '../session/scratch.c'),
  'heart-rate-protocol': files('test-heart-rate-protocol.c', '../../plugins/heart-rate/beats.c',
                               '../../plugins/heart-rate/protocol.c'),
  'pressure-protocol': files('test-pressure-protocol.c', '../../plugins/pressure/protocol.c'),
  'sensortile-protocol': files('test-sensortile-protocol.c', '../../plugins/sensortile/audio.c',
                               '../../plugins/sensortile/pace.c',
                               '../../plugins/sensortile/protocol.c'),
  'trigno-protocol': files('test-trigno-protocol.c', '../../plugins/trigno/protocol.c',
                           '../../plugins/trigno/rate.c'),
}
python_tests = ['test_trigno.py', 'test_flow.py', 'test_pressure.py', 'test_simulators.py']
python_tests += ['test_belts.py', 'test_chest_simulator.py']
python_tests += ['test_gas_mask.py', 'test_heart_rate.py', 'test_ramp.py']
python_tests += ['test_bitalino.py', 'test_sensortile.py']
python_tests += ['test_custom.py']
python_tests += ['test_bluetooth.py']
