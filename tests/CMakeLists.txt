# A file named *_test.c is a cmocka program. Each *_test.py runs the command, under pytest.

add_library(test_builder STATIC EXCLUDE_FROM_ALL support/builder.c)
pegate_hosted(test_builder)
target_include_directories(test_builder PUBLIC .)

add_executable(make_sample EXCLUDE_FROM_ALL support/make_sample.c)
pegate_hosted(make_sample)
target_link_libraries(make_sample PRIVATE test_builder)

if(NOT BUILD_TESTING)
  return()
endif()

find_library(CMOCKA_LIBRARY cmocka)
find_path(CMOCKA_INCLUDE_DIR cmocka.h)
if(NOT CMOCKA_LIBRARY OR NOT CMOCKA_INCLUDE_DIR)
  message(WARNING "The tests are skipped: they need cmocka (Debian: libcmocka-dev).")
  return()
endif()
find_package(Threads REQUIRED)

add_library(test_support STATIC support/test.c)
pegate_hosted(test_support)
target_include_directories(test_support PUBLIC ../src ../fuzz)
target_include_directories(test_support SYSTEM PUBLIC ${CMOCKA_INCLUDE_DIR})
target_link_libraries(test_support PUBLIC test_builder pegate ${CMOCKA_LIBRARY} Threads::Threads)
# Rows of test tables leave out the columns that they do not need.
target_compile_options(test_support INTERFACE -Wno-missing-field-initializers)
set_target_properties(make_sample PROPERTIES EXCLUDE_FROM_ALL OFF)

function(pegate_test name label)
  add_executable(${name} ${ARGN})
  pegate_hosted(${name})
  target_link_libraries(${name} PRIVATE test_support)
  target_compile_definitions(${name} PRIVATE CORPUS="${PROJECT_SOURCE_DIR}/corpus")
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 300)
endfunction()

file(GLOB c_tests CONFIGURE_DEPENDS */*_test.c)
foreach(source ${c_tests})
  get_filename_component(name ${source} NAME_WE)
  pegate_test(${name} unit ${source})
endforeach()
target_sources(mutator_test PRIVATE ../fuzz/mutator/mutator.c ../fuzz/support/well_formed.c)
set_tests_properties(mutator_test regressions_test PROPERTIES LABELS corpus)

find_program(PYTEST NAMES pytest-3 pytest)
if(NOT PYTEST OR NOT PEGATE_BUILD_COMMAND)
  message(WARNING "The command's tests are skipped: they need the command and pytest.")
  return()
endif()
file(GLOB python_tests CONFIGURE_DEPENDS cli/*_test.py)
foreach(source ${python_tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli_${name} COMMAND ${PYTEST} -q -rs --tb=short -p no:cacheprovider ${source})
  set_tests_properties(cli_${name} PROPERTIES LABELS command TIMEOUT 600
    SKIP_REGULAR_EXPRESSION "(^|\n)[0-9]+ skipped in"
    ENVIRONMENT "PEGATE_BUILD=${PROJECT_BINARY_DIR};PYTHONDONTWRITEBYTECODE=1")
endforeach()
