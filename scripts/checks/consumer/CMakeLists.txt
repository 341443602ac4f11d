# A user's project. It gets pegate from REPOSITORY, from FOLDER, or else from an installation.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(pegate GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(pegate)
elseif(FOLDER)
  add_subdirectory(${FOLDER} pegate)
else()
  find_package(pegate 0.1 REQUIRED)
  add_executable(gate_shared gate.c)
  target_link_libraries(gate_shared PRIVATE pegate::shared)
endif()

add_executable(gate gate.c)
target_link_libraries(gate PRIVATE pegate::pegate)
