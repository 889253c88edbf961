# A project that builds normpack as a part of itself. fetch_content.sh sets ORIGIN.
cmake_minimum_required(VERSION 3.25)
project(parent LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(normpack GIT_REPOSITORY "${ORIGIN}" GIT_TAG main)
FetchContent_MakeAvailable(normpack)

if(DEFINED BUILD_TESTING OR DEFINED CMAKE_CXX_STANDARD OR DEFINED CMAKE_INSTALL_LIBDIR)
  message(FATAL_ERROR "normpack set a variable of its parent's")
endif()
enable_testing()

set(NAME blend)
configure_file("${normpack_SOURCE_DIR}/tools/templates/norm/plugin.cpp" blend.cpp @ONLY)
normpack_add_plugin(blend "${PROJECT_BINARY_DIR}/blend.cpp")

file(WRITE "${PROJECT_BINARY_DIR}/program.cpp" [[
#include <iostream>
#include <normpack/normpack.hpp>

int main(int, char** argv) {
  normpack::Registry registry;
  registry.load_standard_plugins();
  const auto config = normpack::load_config(registry, argv[1], {{"solver.time_limit=inf"}});
  std::cout << "reward " << normpack::solve(config).reward << "\n";
}
]])
add_executable(program "${PROJECT_BINARY_DIR}/program.cpp")
target_link_libraries(program PRIVATE normpack::framework)
add_dependencies(program normpack_blend)

add_test(NAME own COMMAND normpack::command --version)
