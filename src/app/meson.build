app_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('epoxy'),
  # What newer versions deprecate is all that the oldest supported ones offer.
  declare_dependency(compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  ]),
]

app_sources = files(
  'application.c',
  'chooser.c',
  'notices.c',
  'settings-form.c',
  'widgets.c',
  'window.c',
  'work.c',
  'live/device-dialog.c',
  'live/device-row.c',
  'live/record-controls.c',
  'live/record-view.c',
  'live/sessions-folder.c',
  'live/station.c',
  'live/summary.c',
  'plot/canvas.c',
  'plot/gl-painter.c',
  'plot/navigation.c',
  'plot/overview.c',
  'plot/pen.c',
  'plot/picture.c',
  'plot/renderer.c',
  'plot/strip-chart.c',
  'plot/strip.c',
  'plot/timeline.c',
  'review/document.c',
  'review/export.c',
  'review/opening.c',
  'review/result-page.c',
  'review/result-table.c',
  'review/result-widgets.c',
  'review/review-view.c',
  'review/run.c',
  'review/signal-choices.c',
  'review/tuner.c',
  'review/tuning-bar.c',
  'review/wording.c',
  'review/workbench.c',
)

libapp = static_library('entrain-app', app_sources, ui_resources,
  include_directories: includes,
  dependencies: [lib_deps, app_deps],
)

app_main = files('main.c')
app_dep = declare_dependency(link_whole: libapp, dependencies: [entrain_dep, app_deps])
