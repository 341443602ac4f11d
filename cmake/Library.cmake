# libpegate: every folder of src/ but cli/.

file(GLOB library_sources CONFIGURE_DEPENDS src/*/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/[^/]*$")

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
