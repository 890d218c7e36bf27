plugin_includes = [includes, include_directories('.')]
plugin_common = static_library('plugin-common', 'common/callers.c', 'common/messages.c',
  include_directories: plugin_includes,
  dependencies: gio_dep,
  pic: true,
)

plugin_sources = {
  'flow': files('flow/device.c', 'flow/module.c', 'flow/protocol.c', 'flow/simulator.c'),
  'pressure': files('pressure/device.c', 'pressure/module.c', 'pressure/protocol.c',
                    'pressure/simulator.c'),
  'trigno': files('trigno/command.c', 'trigno/device.c', 'trigno/module.c', 'trigno/port.c',
                  'trigno/protocol.c', 'trigno/rate.c', 'trigno/simulated-base.c',
                  'trigno/simulator.c', 'trigno/survey.c'),
}

# A plugin does not link Entrain: the program that loads it supplies the ENT_API symbols.
plugins = []
foreach id, sources : plugin_sources
  plugins += shared_module(id, sources,
    name_prefix: '',
    include_directories: plugin_includes,
    dependencies: [gio_dep, math_dep],
    link_with: plugin_common,
    install: true,
    install_dir: plugin_dir,
  )
endforeach
