cmake_minimum_required(VERSION 3.21)

file(STRINGS include/pegate/base.h version_line REGEX "define PEGATE_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(pegate VERSION ${version} LANGUAGES C DESCRIPTION "Reads, judges and loads PE/COFF files")

# Inside another project, pegate builds the library and nothing else.
option(PEGATE_BUILD_COMMAND "Build the pegate command" ${PROJECT_IS_TOP_LEVEL})
option(PEGATE_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests, which need cmocka" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
endif()

include(cmake/Flags.cmake)
include(cmake/Library.cmake)
if(PEGATE_BUILD_COMMAND)
  include(cmake/Command.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(fuzz)
endif()
