ui_resources = gnome.compile_resources('entrain-resources', 'entrain.gresource.xml', c_name: 'ent')
