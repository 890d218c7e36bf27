c_tests = {
  'journal': files('test-journal.c', 'bench.c'),
  'notes': files('test-notes.c'),
  'pyramid': files('test-pyramid.c'),
  'timeline': files('test-timeline.c', 'bench.c') + network_sources,
}
