# For build-aux/test-threads.
executable('hammer', 'hammer.c', dependencies: entrain_dep, build_by_default: false)
