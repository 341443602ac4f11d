# The benchmark's C and C++ contestants, as modules that scripts/bench loads into one process.
cmake_minimum_required(VERSION 3.21)
project(pegate_bench LANGUAGES C CXX)

# Hidden symbols make the calls inside a module as direct as those inside a program.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
add_subdirectory(.. library EXCLUDE_FROM_ALL)

set(PEGATE_ARCHIVE "" CACHE FILEPATH "libpegate.a, as the release preset builds it")
add_library(static_works MODULE pegate_read.c pegate_load.c)
pegate_hosted(static_works)
target_include_directories(static_works PRIVATE ../include)
target_link_libraries(static_works PRIVATE ${PEGATE_ARCHIVE})
target_link_options(static_works PRIVATE LINKER:--exclude-libs,ALL)

add_library(lto_works MODULE pegate_read.c pegate_load.c)
pegate_hosted(lto_works)
target_link_libraries(lto_works PRIVATE pegate::pegate)
set_target_properties(pegate lto_works PROPERTIES INTERPROCEDURAL_OPTIMIZATION ON)

add_library(timer MODULE timer.c)
pegate_hosted(timer)

# LLVM is linked statically, which spares it the indirect calls of libLLVM.so.
find_program(LLVM_CONFIG llvm-config-14 REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --includedir
  OUTPUT_VARIABLE llvm_headers OUTPUT_STRIP_TRAILING_WHITESPACE)
execute_process(COMMAND ${LLVM_CONFIG} --link-static --libfiles object
  OUTPUT_VARIABLE llvm_libraries OUTPUT_STRIP_TRAILING_WHITESPACE)
separate_arguments(llvm_libraries)
add_library(llvm_works MODULE llvm_read.cpp)
target_include_directories(llvm_works SYSTEM PRIVATE ${llvm_headers})
target_link_libraries(llvm_works PRIVATE ${llvm_libraries} z tinfo)
target_link_options(llvm_works PRIVATE LINKER:--exclude-libs,ALL LINKER:--gc-sections)
