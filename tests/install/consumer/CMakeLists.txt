# A user of the installed package. docs.sh adds the sources, from the docs.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

find_package(normpack 0.1 REQUIRED)

file(GLOB blocks plugins_*.cpp)
foreach(block IN LISTS blocks)
  cmake_path(GET block STEM name)
  normpack_add_plugin(${name} "${block}")
endforeach()

add_executable(program program.cpp)
target_link_libraries(program PRIVATE normpack::framework)
