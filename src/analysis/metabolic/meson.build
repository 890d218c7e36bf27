lib_sources += files(
  'average.c',
  'cart.c',
  'charts.c',
  'clean.c',
  'figures.c',
  'fuel.c',
  'gas-table.c',
  'lines.c',
  'metabolic.c',
  'peak.c',
  'phases.c',
  'thresholds.c',
)
