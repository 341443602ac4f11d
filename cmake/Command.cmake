# The pegate command. All but main() is a library, so that a fuzzer can drive the printers.

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS src/cli/*.c)
list(FILTER command_sources EXCLUDE REGEX "/main\\.c$")

option(PEGATE_WITH_OPENSSL "Build digest and verify, if OpenSSL's libcrypto is found" ON)
if(PEGATE_WITH_OPENSSL)
  find_package(OpenSSL 1.1.1 COMPONENTS Crypto)
endif()
if(OpenSSL_FOUND)
  list(FILTER command_sources EXCLUDE REGEX "/without_openssl\\.c$")
else()
  message(STATUS "Without OpenSSL: pegate digest and pegate verify will say that they need it")
  list(FILTER command_sources EXCLUDE REGEX "/openssl_[a-z]+\\.c$")
endif()

add_library(pegate_cli STATIC ${command_sources})
pegate_hosted(pegate_cli)
target_include_directories(pegate_cli PUBLIC src)
target_link_libraries(pegate_cli PUBLIC pegate PRIVATE $<$<BOOL:${OpenSSL_FOUND}>:OpenSSL::Crypto>)

add_executable(pegate_command src/cli/main.c)
pegate_hosted(pegate_command)
target_link_libraries(pegate_command PRIVATE pegate_cli)
set_target_properties(pegate_command PROPERTIES OUTPUT_NAME pegate)
