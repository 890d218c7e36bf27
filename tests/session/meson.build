c_tests = {
  'edits': files('test-edits.c', 'scratch.c'),
  'journal': files('test-journal.c', 'journal-properties.c', 'scratch.c', 'bench.c'),
  'notes': files('test-notes.c', 'scratch.c'),
  'pyramid': files('test-pyramid.c', 'scratch.c'),
  'timeline': files('test-timeline.c', 'scratch.c', 'bench.c') + network_sources,
}
