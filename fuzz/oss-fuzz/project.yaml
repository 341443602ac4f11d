# OWNER: replace the three FILL_IN values before submitting.
homepage: "FILL_IN_REPOSITORY_URL"
main_repo: "FILL_IN_REPOSITORY_URL"
primary_contact: "FILL_IN_CONTACT@example.invalid"
language: c
base_os_version: ubuntu-24-04
fuzzing_engines:
  - libfuzzer
  - afl
sanitizers:
  - address
  - undefined
  - memory
architectures:
  - x86_64
  - i386
