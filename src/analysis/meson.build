lib_sources += files(
  'analysis.c',
  'chart.c',
  'options.c',
  'result.c',
  'workspace.c',
)
