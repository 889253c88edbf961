# A user of the installed package. docs.sh adds the sources, from the docs.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

include(embedding_1.cmake)

file(GLOB blocks plugins_*.cpp)
foreach(block IN LISTS blocks)
  cmake_path(GET block STEM name)
  normpack_add_plugin(${name} "${block}")
endforeach()
