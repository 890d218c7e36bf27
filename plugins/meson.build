plugin_includes = [includes, include_directories('.')]
plugin_common = static_library('plugin-common',
  'common/belts.c',
  'common/callers.c',
  'common/counter.c',
  'common/messages.c',
  include_directories: plugin_includes,
  dependencies: gio_dep,
  pic: true,
)

# Each module's sources, in the folder that has its name.
plugin_sources = {
  'belt': ['device.c', 'module.c', 'simulator.c'],
  'belt-hub': ['device.c', 'module.c', 'protocol.c', 'simulator.c', 'ward.c'],
  'bitalino': ['board.c', 'decoder.c', 'device.c', 'inputs.c', 'module.c', 'protocol.c',
               'simulator.c', 'turns.c'],
  'chest-simulator': ['chest.c', 'device.c', 'drives.c', 'module.c', 'motion.c', 'protocol.c',
                      'simulator.c'],
  'custom': ['checksum.c', 'description.c', 'device.c', 'ini.c', 'layout.c', 'lines.c', 'module.c',
             'packet.c', 'packets.c', 'protocol.c', 'signals.c', 'simulator.c', 'values.c',
             'words.c'],
  'flow': ['device.c', 'module.c', 'protocol.c', 'simulator.c'],
  'gas-mask': ['device.c', 'download.c', 'live.c', 'module.c', 'port.c', 'protocol.c', 'sensors.c',
               'simulator.c', 'transfer.c'],
  'heart-rate': ['beats.c', 'device.c', 'module.c', 'protocol.c', 'simulator.c'],
  'pressure': ['device.c', 'module.c', 'protocol.c', 'simulator.c'],
  'sensortile': ['audio.c', 'device.c', 'group.c', 'module.c', 'pace.c', 'protocol.c',
                 'simulator.c'],
  'trigno': ['command.c', 'device.c', 'module.c', 'port.c', 'protocol.c', 'rate.c',
             'simulated-base.c', 'simulator.c', 'survey.c'],
}

# A plugin does not link Entrain: the program that loads it supplies the ENT_API symbols.
plugins = []
foreach id, names : plugin_sources
  sources = []
  foreach name : names
    sources += files(id / name)
  endforeach
  plugins += shared_module(id, sources,
    name_prefix: '',
    include_directories: plugin_includes,
    dependencies: [gio_dep, math_dep],
    link_with: plugin_common,
    install: true,
    install_dir: plugin_dir,
  )
endforeach
