# Each part finds the others by a relative path, so the installed tree may be moved.
set(installed_package "${CMAKE_INSTALL_LIBDIR}/cmake/normpack")
get_property(plugins GLOBAL PROPERTY NORMPACK_PLUGINS)

set_target_properties(normpack PROPERTIES INSTALL_RPATH "$ORIGIN/${command_to_library}")

install(TARGETS normpack_framework normpack EXPORT normpackTargets
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
foreach(plugin IN LISTS plugins)
  get_property(subfolder TARGET ${plugin} PROPERTY NORMPACK_SUBFOLDER)
  set(folder "normpack/plugins/${subfolder}")
  file(RELATIVE_PATH to_library "/${folder}" /)
  set_target_properties(${plugin} PROPERTIES INSTALL_RPATH "$ORIGIN/${to_library}")
  install(TARGETS ${plugin} LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/${folder}")
endforeach()
install(DIRECTORY framework/include/normpack TYPE INCLUDE)

install(EXPORT normpackTargets NAMESPACE normpack:: DESTINATION "${installed_package}")
install(FILES cmake/normpackConfig.cmake cmake/add_plugin.cmake
  "${package_folder}/normpackConfigVersion.cmake" DESTINATION "${installed_package}")

install(DIRECTORY configs/ DESTINATION "${CMAKE_INSTALL_DATADIR}/normpack/examples")
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC FILES_MATCHING PATTERN "*.md" PATTERN "*.png" PATTERN "*.svg")
install(DIRECTORY configs TYPE DOC) # the pages link to these
install(FILES docs/normpack.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
