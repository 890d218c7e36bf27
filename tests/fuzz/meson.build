fuzz_sources = files(
  'checks.c',
  'documents.c',
  'fuzz.c',
  'import.c',
  'journal.c',
  'json-leaks.c',
  'notes.c',
  'stage-links.c',
  'stage.c',
  'targets.c',
  'wire.c',
)

# The first definition wins, so the stage's clock and links replace the library's: see stage.h.
c_test_deps += declare_dependency(
  compile_args: '-DFUZZ_SOURCE_DIR="@0@"'.format(meson.current_source_dir()),
  link_args: '-Wl,--allow-multiple-definition',
)
c_tests = {'fuzz-inputs': files('test-fuzz-inputs.c') + fuzz_sources}

if cc.get_id() == 'clang'
  executable('fuzz', 'libfuzzer.c', fuzz_sources,
    dependencies: c_test_deps,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endif
