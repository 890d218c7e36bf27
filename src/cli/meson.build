cli_sources = files(
  'analyze.c',
  'cli.c',
  'import.c',
  'info.c',
  'main.c',
  'modules.c',
  'record.c',
  'recover.c',
  'simulate.c',
  'summary.c',
  'watch.c',
)
