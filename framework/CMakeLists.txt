find_package(Boost 1.74 CONFIG REQUIRED)
find_package(cereal REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(normpack_framework SHARED ${sources})
target_include_directories(normpack_framework
  PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" PRIVATE src)
target_compile_features(normpack_framework PUBLIC cxx_std_20)
target_compile_options(normpack_framework PRIVATE -fno-semantic-interposition)
target_link_libraries(normpack_framework PRIVATE
  Boost::headers cereal::cereal FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json yaml-cpp
  PkgConfig::utf8proc TBB::tbb ZLIB::ZLIB ${CMAKE_DL_LIBS})
set_source_files_properties(src/registry/plugin_host.cpp PROPERTIES
  COMPILE_DEFINITIONS BOOST_DLL_USE_STD_FS)
set_source_files_properties(src/registry/version.cpp PROPERTIES
  COMPILE_DEFINITIONS NORMPACK_VERSION="${PROJECT_VERSION}")
set_target_properties(normpack_framework PROPERTIES
  OUTPUT_NAME normpack
  EXPORT_NAME framework
  SOVERSION 1 # the API version in plugin.hpp
  LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")

# A program that links the library needs the standard plugins built too.
add_library(normpack_with_plugins INTERFACE)
target_link_libraries(normpack_with_plugins INTERFACE normpack_framework)
add_library(normpack::framework ALIAS normpack_with_plugins)
