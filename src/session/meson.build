lib_sources += files(
  'description.c',
  'h5.c',
  'metadata.c',
  'notes.c',
  'pyramid.c',
  'reader.c',
  'reducer.c',
  'writer.c',
)
