lib_sources += files(
  'filter.c',
  'integrate.c',
  'levels.c',
  'peaks.c',
  'resample.c',
  'rhythm.c',
  'spectrum.c',
  'stats.c',
  'summit.c',
  'zero-phase.c',
)
