# Each file in harnesses/ gives a fuzzer, a replay program and a cmocka test.

set(PEGATE_FUZZ_ENGINE "" CACHE STRING "Link flags of the fuzzing engine; empty builds no fuzzers")
option(PEGATE_REPLAY "Build the replay programs even without the tests" OFF)
if(NOT PEGATE_BUILD_COMMAND OR NOT UNIX OR NOT (BUILD_TESTING OR PEGATE_FUZZ_ENGINE OR PEGATE_REPLAY))
  return()
endif()

function(fuzz_library target)
  add_library(${target} OBJECT ${ARGN})
  pegate_hosted(${target})
  target_include_directories(${target} PUBLIC . ../src)
  target_link_libraries(${target} PUBLIC pegate_cli)
  if(CMAKE_C_FLAGS MATCHES "fuzzer-no-link")
    # The engine should be steered by pegate's branches, not slowed by the harness's.
    target_compile_options(${target} PRIVATE -fno-sanitize=fuzzer-no-link)
  endif()
endfunction()

file(GLOB harnesses CONFIGURE_DEPENDS harnesses/*.c)
file(GLOB support CONFIGURE_DEPENDS support/*.c areas/*.c model/*.c compare/*.c generator/*.c)

if(OpenSSL_FOUND)
  file(GLOB openssl_harnesses CONFIGURE_DEPENDS harnesses/openssl/*.c)
  fuzz_library(fuzz_fixtures trust/fixtures.c)
  target_compile_definitions(fuzz_fixtures PRIVATE TRUST_CORPUS="${PROJECT_SOURCE_DIR}/corpus/trust")
else()
  message(STATUS "Without OpenSSL: the harnesses in fuzz/harnesses/openssl are skipped")
endif()

fuzz_library(fuzz_support ${support})

# A second build of the library, as support/watch.h describes it. Its objects come before the
# shipped library on the link line, and so take its place.
get_target_property(library_sources pegate SOURCES)
list(TRANSFORM library_sources PREPEND "${PROJECT_SOURCE_DIR}/" REGEX "^[^/]")
add_library(pegate_watched OBJECT ${library_sources})
pegate_hosted(pegate_watched)
target_include_directories(pegate_watched PRIVATE ../src ../include)
target_compile_options(pegate_watched PRIVATE "SHELL:-include ${CMAKE_CURRENT_SOURCE_DIR}/support/watch.h")
# The calls of the rules count. A look-up in the section table, in part.c, has a bound of its own.
list(FILTER library_sources INCLUDE REGEX "/src/(advise|core/(rules|span))/")
set_source_files_properties(${library_sources} PROPERTIES COMPILE_OPTIONS -finstrument-functions)

fuzz_library(fuzz_mutator mutator/mutator.c mutator/for_libfuzzer.c)
fuzz_library(fuzz_replay replay.c)
separate_arguments(engine UNIX_COMMAND "${PEGATE_FUZZ_ENGINE}")
if(engine)
  enable_language(CXX) # the engines are written in it
endif()

foreach(source ${harnesses} ${openssl_harnesses})
  get_filename_component(name ${source} NAME_WE)
  fuzz_library(harness_${name} ${source})
  set(parts harness_${name} fuzz_support)
  if(name MATCHES "^(changing_input|work)$")
    list(APPEND parts pegate_watched)
  endif()
  if(source IN_LIST openssl_harnesses)
    list(APPEND parts fuzz_fixtures)
    target_link_libraries(harness_${name} PUBLIC OpenSSL::Crypto)
  endif()

  if(engine)
    add_executable(fuzz_${name})
    set_target_properties(fuzz_${name} PROPERTIES LINKER_LANGUAGE CXX)
    target_link_libraries(fuzz_${name} PRIVATE ${parts} fuzz_mutator ${engine})
  else()
    add_executable(replay_${name})
    target_link_libraries(replay_${name} PRIVATE ${parts} fuzz_replay)
  endif()
  if(TARGET test_support)
    pegate_test(corpus_${name} corpus ../tests/corpus/replay.c)
    target_link_libraries(corpus_${name} PRIVATE ${parts})
  endif()
endforeach()

if(NOT engine)
  add_executable(write_generated write_generated.c)
  pegate_hosted(write_generated)
  target_link_libraries(write_generated PRIVATE fuzz_support)
endif()

if(engine OR NOT BUILD_TESTING)
  return()
endif()
# AFL++ loads the mutator into its own process, so scripts/fuzz takes it from the plain build.
add_library(afl_mutator MODULE mutator/mutator.c mutator/for_afl.c)
pegate_hosted(afl_mutator)
target_include_directories(afl_mutator PRIVATE .)
