# Defines pegate::pegate, the static library, and pegate::shared if that was built.
include("${CMAKE_CURRENT_LIST_DIR}/pegate-targets.cmake")
