lib_sources += files(
  'chart.c',
  'result.c',
)
