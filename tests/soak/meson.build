# Its own clock, links and faults come first on the linker's line, and so replace the library's.
soak_link_args = ['-Wl,--allow-multiple-definition']
foreach name : ['g_thread_new', 'g_thread_join', 'g_main_context_push_thread_default',
                'g_main_context_pop_thread_default']
  soak_link_args += '-Wl,--wrap=' + name
endforeach

soak = executable('soak-recorder',
  'devices.c', 'faults.c', 'fibres.c', 'main.c', 'pipes.c', 'radio.c', 'rig.c',
  dependencies: entrain_dep,
  # GNU ld takes GIO's own calls for calls of the wrappers too, and refuses if those are hidden.
  c_args: '-fvisibility=default',
  link_args: soak_link_args,
)
alias_target('soak-programs', soak, plugins)
test_depends += soak
python_tests = ['test_soak.py']
