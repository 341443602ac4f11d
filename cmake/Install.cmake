# What `cmake --install` copies. No installed file holds the prefix, so it can be chosen late.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pegate)
foreach(target pegate pegate_shared)
  if(TARGET ${target})
    install(TARGETS ${target} EXPORT pegate INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endif()
endforeach()
install(DIRECTORY include/pegate TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/pegate)

install(EXPORT pegate NAMESPACE pegate:: FILE pegate-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(pegate-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES packaging/pegate-config.cmake ${PROJECT_BINARY_DIR}/pegate-config-version.cmake
  DESTINATION ${package_folder})

file(RELATIVE_PATH pkgconfig_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/pegate.pc.in pegate.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pegate.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PEGATE_BUILD_COMMAND)
  install(TARGETS pegate_command)
  install(FILES docs/output.schema.json DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/pegate)
  install(FILES packaging/pegate.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES packaging/pegate.bash RENAME pegate
    DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions)
  install(FILES packaging/pegate.zsh RENAME _pegate
    DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/zsh/site-functions)
endif()
