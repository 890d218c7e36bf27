lib_sources += gnome.compile_resources('setups-resources', 'setups.gresource.xml', c_name: 'ent_setups')
