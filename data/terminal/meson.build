install_data('entrain.bash', 'entrain.bash', rename: ['entrain', 'entrain-cli'],
             install_dir: get_option('datadir') / 'bash-completion/completions')

# Commands and options are taken from the programs' own help.
manual_pages = []
if meson.can_run_host_binaries()
  foreach name, program : {'entrain': entrain_app, 'entrain-cli': entrain_cli}
    manual_pages += custom_target(input: name + '.1.in', output: name + '.1', capture: true,
      command: [find_program('write-manual.py'), '@INPUT@', program, meson.project_version()],
      install: true, install_dir: get_option('mandir') / 'man1',
    )
  endforeach
endif
