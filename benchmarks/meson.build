stage = files('stage.c', '../tests/app/analyst.c', '../tests/app/desk.c')

# Programs that drive a part of Entrain for a benchmark, as { name: [sources, dependency] }.
drivers = {
  'record': [files('record.c'), entrain_dep],
  'session': [files('session.c'), entrain_dep],
  'live-view': [['live-view.c', stage], app_dep],
  'review-view': [['review-view.c', stage], app_dep],
}

driver_programs = []
foreach name, parts : drivers
  driver_programs += executable('bench-' + name, parts[0], dependencies: parts[1],
                                build_by_default: false)
endforeach
alias_target('bench-programs', entrain_cli, plugins, test_plugins, driver_programs)
