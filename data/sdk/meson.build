# What a plugin is built against: the header, and those that it includes.
source_dir = meson.project_source_root() / 'src'
foreach header : ['acquire/entrain-plugin.h', 'core/api.h', 'core/error.h', 'core/kinds.h',
                  'core/setting-spec.h', 'transport/ble.h', 'transport/link.h']
  install_headers(source_dir / header, subdir: 'entrain' / fs.parent(header))
endforeach

configure_file(input: 'entrain-plugin.pc.in', output: 'entrain-plugin.pc',
  configuration: {
    'prefix': '${pcfiledir}' / to_prefix['pkgconfig'],
    'includedir': '${prefix}' / get_option('includedir'),
    'plugindir': '${prefix}' / plugin_dir,
    'version': meson.project_version(),
  },
  install_dir: pkgconfig_dir,
)
