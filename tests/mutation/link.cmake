# For scripts/mutate's copy; see runtime.c. As linker flags these would break CMake's own probes.
add_link_options(-Wl,--wrap=main,--wrap=_cmocka_run_group_tests,--wrap=LLVMFuzzerTestOneInput,--no-as-needed)
