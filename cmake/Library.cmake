# libpegate: all of src/ but the command. whole.c takes the place of core/alone.c.

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.c)
list(FILTER library_sources EXCLUDE REGEX "^src/(cli/|core/alone\\.c$)")

function(pegate_library target kind)
  add_library(${target} ${kind} ${library_sources})
  pegate_strict(${target})
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE ${PROJECT_SOURCE_DIR}/src)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    # Lets a linker drop each function that a loader does not call.
    target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections)
  endif()
  target_compile_options(${target} PRIVATE ${PEGATE_LIBRARY_FLAGS})
endfunction()

pegate_library(pegate STATIC)
add_library(pegate::pegate ALIAS pegate)

# Firmware has no shared libraries, a fuzzer has no use for one, and MSVC would give its import
# library the name of the static one.
get_property(shared_by_default GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(NOT PROJECT_IS_TOP_LEVEL OR PEGATE_FUZZ_ENGINE OR MSVC)
  set(shared_by_default OFF)
endif()
option(PEGATE_BUILD_SHARED "Build the shared library too" ${shared_by_default})
if(NOT PEGATE_BUILD_SHARED)
  return()
endif()

pegate_library(pegate_shared SHARED)
add_library(pegate::shared ALIAS pegate_shared)
# SOVERSION rises when scripts/checks/compatibility finds a break that is meant.
set_target_properties(pegate_shared PROPERTIES OUTPUT_NAME pegate EXPORT_NAME shared
  VERSION ${PROJECT_VERSION} SOVERSION 0 C_VISIBILITY_PRESET hidden)
# Internal functions start with pegate_ too, so exports go by the headers' mark and not by name.
if(WIN32)
  target_compile_definitions(pegate_shared PRIVATE "PEGATE_API=__declspec(dllexport)")
else()
  target_compile_definitions(pegate_shared PRIVATE "PEGATE_API=__attribute__((visibility(\"default\")))")
endif()
