# The CMake package of the build tree, so that plugins can be built against it with no install.
include(CMakePackageConfigHelpers)

set(package_folder "${PROJECT_BINARY_DIR}/cmake")
export(TARGETS normpack_framework normpack NAMESPACE normpack::
  FILE "${package_folder}/normpackTargets.cmake")
write_basic_package_version_file("${package_folder}/normpackConfigVersion.cmake"
  COMPATIBILITY SameMajorVersion)
configure_file(cmake/normpackConfig.cmake "${package_folder}" COPYONLY)
configure_file(cmake/add_plugin.cmake "${package_folder}" COPYONLY)
