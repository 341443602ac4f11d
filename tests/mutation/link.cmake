# For scripts/mutate's copy; see runtime.c. As linker flags these would break CMake's own probes.
add_link_options(-Wl,--wrap=main,--wrap=_cmocka_run_group_tests,--wrap=LLVMFuzzerTestOneInput,--wrap=allow_calls,--no-as-needed)
# The model and runtime.c are not under test here, and are several times faster without the sanitizers.
cmake_language(DEFER CALL target_compile_options fuzz_support PRIVATE -O1 -fno-sanitize=all)
cmake_language(DEFER CALL set_source_files_properties ${PROJECT_SOURCE_DIR}/src/mutation/runtime.c DIRECTORY . fuzz
  PROPERTIES COMPILE_OPTIONS "-O3;-fno-sanitize=all")
