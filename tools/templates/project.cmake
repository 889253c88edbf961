cmake_minimum_required(VERSION 3.25)
project(@NAME@ LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# The hint is the normpack that wrote this project. -DCMAKE_PREFIX_PATH=PREFIX chooses another.
find_package(normpack @VERSION@ CONFIG REQUIRED HINTS "@PACKAGE@")

# Builds plugins/libnormpack_@NAME@.so in the build folder.
normpack_add_plugin(@NAME@ plugin.cpp)

enable_testing()
set(library "$<TARGET_FILE:normpack_@NAME@>")
add_test(NAME contract COMMAND normpack::command test-plugin "${library}")
# The library is named here, since the example expects the build folder to be build/.
add_test(NAME example
  COMMAND normpack::command solve "${PROJECT_SOURCE_DIR}/example.yaml" --set "plugins=[]")
set_tests_properties(example PROPERTIES ENVIRONMENT "NORMPACK_PLUGIN_PATH=${library}")
