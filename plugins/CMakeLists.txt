# Each folder builds the plugin of its name.
file(GLOB families CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(family IN LISTS families)
  cmake_path(GET family PARENT_PATH folder)
  cmake_path(GET folder FILENAME name)
  add_subdirectory("${folder}")
  add_dependencies(normpack_with_plugins normpack_${name})
  set_property(GLOBAL APPEND PROPERTY NORMPACK_PLUGINS normpack_${name})
endforeach()
