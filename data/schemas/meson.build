schema = files(app_id + '.gschema.xml')
compile_schemas = find_program('glib-compile-schemas')

# The program reads its own compiled copy, which is there however the tree was installed or moved.
compiled_schema = custom_target('compiled-schema',
  input: schema,
  output: 'gschemas.compiled',
  command: [compile_schemas, '--strict', '--targetdir=@OUTDIR@', meson.current_source_dir()],
  install: true,
  install_dir: schema_dir,
)

# This one is for gsettings and other editors.
install_data(schema, install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
gnome.post_install(glib_compile_schemas: true)
