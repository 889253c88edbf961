cmake_minimum_required(VERSION 3.25)
project(normpack VERSION 0.1.0 DESCRIPTION "Solver for norm-budgeted packing" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(PROJECT_IS_TOP_LEVEL) # otherwise the option is the parent project's
  option(BUILD_TESTING "Build the tests" ON)
else()
  set(BUILD_TESTING OFF)
endif()
option(NORMPACK_INSTALL "Add normpack to cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(NORMPACK_WERROR "Treat compiler warnings as errors" OFF)
set(NORMPACK_SANITIZE "" CACHE STRING "The sanitizers to build with, such as address,undefined")

set(command_to_library .) # as in the build tree
if(NORMPACK_INSTALL)
  include(GNUInstallDirs)
  file(RELATIVE_PATH command_to_library "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
endif()

include(cmake/compile_options.cmake)
include(cmake/add_plugin.cmake)

add_subdirectory(framework)
add_subdirectory(plugins)
add_subdirectory(tools)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

include(cmake/package.cmake)
if(NORMPACK_INSTALL)
  include(cmake/install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/debian.cmake)
  endif()
endif()

include(cmake/folder_units.cmake)
normpack_compile_by_folder("${PROJECT_SOURCE_DIR}")
