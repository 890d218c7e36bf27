lib_sources += files('import.c')
