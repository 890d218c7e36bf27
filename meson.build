project('entrain', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu17', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
    '-fvisibility=hidden',
    # Fused multiply-add would make results depend on the processor.
    '-ffp-contract=off',
  ),
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Entrain"',
  '-DGETTEXT_PACKAGE="entrain"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  language: 'c',
)

app_id = 'org.entrain.Entrain'
plugin_dir = get_option('libdir') / 'entrain' / 'plugins'
pkgconfig_dir = get_option('libdir') / 'pkgconfig'
schema_dir = get_option('datadir') / 'entrain' / 'schemas'

# The way from an installed folder back to the prefix, so that the tree can be moved.
to_prefix = {}
foreach name, folder : {'bin': get_option('bindir'), 'pkgconfig': pkgconfig_dir}
  way = '.'
  foreach part : folder.split('/')
    way = part in ['', '.'] ? way : way / '..'
  endforeach
  to_prefix += {name: fs.is_absolute(folder) ? get_option('prefix') : way}
endforeach

deflate_dep = dependency('libdeflate', required: false)
hdf5_dep = dependency('hdf5', language: 'c', include_type: 'system')

config = configuration_data()
config.set('ENT_HAVE_LIBDEFLATE', deflate_dep.found())
config.set_quoted('ENT_BIN_TO_PREFIX', to_prefix['bin'])
config.set_quoted('ENT_VERSION', meson.project_version())
config.set_quoted('ENT_APP_ID', app_id)
config.set_quoted('ENT_PLUGIN_DIR', plugin_dir)
config.set_quoted('ENT_LOCALE_DIR', get_option('localedir'))
# Newer EDFlib has renamed this field.
has_sex = cc.has_member('struct edf_hdr_struct', 'sex', prefix: '#include <edflib.h>')
config.set('ENT_EDF_SEX', has_sex ? 'sex' : 'gender')
config.set_quoted('ENT_SCHEMA_DIR', schema_dir)
config.set_quoted('ENT_HDF5_VERSION', hdf5_dep.version())
configure_file(output: 'config.h', configuration: config)

gio_dep = dependency('gio-2.0', version: '>= 2.74')
math_dep = cc.find_library('m', required: false)
lib_deps = [
  gio_dep,
  math_dep,
  deflate_dep,
  dependency('gio-unix-2.0'),
  dependency('gmodule-2.0'),
  dependency('json-glib-1.0'),
  hdf5_dep,
  dependency('fftw3'),
  dependency('qhull_r'),
  dependency('sndfile'),
  cc.find_library('edf', has_headers: 'edflib.h'),
  dependency('libserialport'),
  dependency('zlib'),
  dependency('libarchive'),
  dependency('libxml-2.0', include_type: 'system'),
  dependency('pangocairo'),
  dependency('cairo-pdf'),
]
includes = include_directories('.', 'src')

lib_sources = []
subdir('data')
foreach layer : ['core', 'dsp', 'transport', 'acquire', 'session', 'formats', 'analysis', 'report',
                 'export']
  subdir('src' / layer)
endforeach

libentrain = static_library('entrain', lib_sources,
  c_pch: 'build-aux/pch/library-pch.h',
  include_directories: includes,
  dependencies: lib_deps,
)

glib_annotations = static_library('glib-annotations', 'tests/threads/glib-annotations.c',
  dependencies: gio_dep,
  build_by_default: false,
)

# Plugins take the ENT_API symbols from the program that loads them, so it links the whole library.
entrain_dep = declare_dependency(
  link_whole: [libentrain, get_option('b_sanitize') == 'thread' ? glib_annotations : []],
  link_args: '-Wl,--export-dynamic',
  include_directories: includes,
  dependencies: lib_deps,
)

subdir('plugins')
alias_target('device-plugins', plugins)
subdir('src/cli')
subdir('data/schemas')
subdir('ui')
subdir('src/app')

# Declared here so that both land at the top of the build folder.
entrain_cli = executable('entrain-cli', cli_sources, dependencies: entrain_dep, install: true)
entrain_app = executable('entrain', app_main, dependencies: app_dep, install: true)

subdir('po')
subdir('data/desktop')
subdir('data/terminal')
subdir('data/sdk')

if get_option('tests')
  subdir('tests')
  subdir('benchmarks')
endif
