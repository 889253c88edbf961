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

add_library(normpack_framework SHARED)
target_include_directories(normpack_framework
  PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_compile_features(normpack_framework PUBLIC cxx_std_20)

# A layer includes only those before it.
set(layers base io model run kernels presolve parallel host mip auto paper api)
foreach(layer IN LISTS layers)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${layer}/*.cpp)
  add_library(normpack_layer_${layer} OBJECT ${sources})
  target_include_directories(normpack_layer_${layer} PRIVATE include src)
  target_compile_options(normpack_layer_${layer} PRIVATE -fno-semantic-interposition)
  target_compile_definitions(normpack_layer_${layer} PRIVATE
    BOOST_DLL_USE_STD_FS NORMPACK_VERSION="${PROJECT_VERSION}")
  target_link_libraries(normpack_layer_${layer} PRIVATE
    Boost::headers cereal::cereal FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json
    yaml-cpp PkgConfig::utf8proc TBB::tbb ZLIB::ZLIB ${CMAKE_DL_LIBS})
  set_target_properties(normpack_layer_${layer} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(normpack_framework PRIVATE $<BUILD_INTERFACE:normpack_layer_${layer}>)
endforeach()
set_target_properties(normpack_framework PROPERTIES
  OUTPUT_NAME normpack
  EXPORT_NAME framework
  SOVERSION 1 # the API version in plugin.hpp
  LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")

# A program that links the library needs the standard plugins built too.
add_library(normpack_with_plugins INTERFACE)
target_link_libraries(normpack_with_plugins INTERFACE normpack_framework)
add_library(normpack::framework ALIAS normpack_with_plugins)
