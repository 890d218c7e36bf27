lib_sources += files(
  'filter.c',
  'integrate.c',
  'peaks.c',
  'resample.c',
  'rhythm.c',
  'spectrum.c',
  'stats.c',
  'summit.c',
)
