# Compiler settings for pegate's own targets. None of them reaches a project that links pegate.

function(pegate_strict target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -Wcast-align
      -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef -Wformat=2 -Wwrite-strings
      $<$<BOOL:${PEGATE_WERROR}>:-Werror>)
  endif()
endfunction()

# The same, for code that uses the C library and POSIX.
function(pegate_hosted target)
  pegate_strict(${target})
  target_compile_definitions(${target} PRIVATE _DEFAULT_SOURCE _DARWIN_C_SOURCE _FILE_OFFSET_BITS=64
    $<$<BOOL:${MINGW}>:__USE_MINGW_ANSI_STDIO=1>)
endfunction()
