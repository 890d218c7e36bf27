stage_dep = declare_dependency(sources: 'stage.c', link_with: desk, dependencies: app_dep)

# Programs that drive a part of Entrain for a benchmark, as { name: [sources, dependency] }.
drivers = {
  'record': [files('record.c'), entrain_dep],
  'session': [files('session.c'), entrain_dep],
  'live-view': [files('live-view.c'), stage_dep],
  'review-view': [files('review-view.c'), stage_dep],
}

driver_programs = []
foreach name, parts : drivers
  driver_programs += executable('bench-' + name, parts[0], dependencies: parts[1],
                                build_by_default: false)
endforeach
alias_target('bench-programs', entrain_cli, plugins, test_plugins, compiled_schema, driver_programs)
