network_sources = files('network.c')
c_tests = {
  'clock-fit': files('test-clock-fit.c', 'clock-properties.c') + network_sources,
  'live': files('test-live.c') + network_sources,
}
