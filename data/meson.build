lib_sources += gnome.compile_resources('setups-resources', 'setups.gresource.xml', c_name: 'ent_setups')

# The example descriptions are built in, for simulated set-ups, and installed, to be copied.
lib_sources += gnome.compile_resources('devices-resources', 'devices.gresource.xml', c_name: 'ent_devices')
install_data('devices/ble-sensor.ini', 'devices/serial-board.ini',
  install_dir: get_option('datadir') / 'entrain' / 'devices',
)
lib_sources += gnome.compile_resources('report-resources', 'report.gresource.xml',
  c_name: 'ent_report',
)
