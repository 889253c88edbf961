find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

# Each page carries its style and its script, so the library holds them as text.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.css page.js)
file(READ page.css style)
file(READ page.js script)
configure_file(assets.cpp.in assets.cpp @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(normpack_report STATIC ${sources} "${CMAKE_CURRENT_BINARY_DIR}/assets.cpp")
normpack_optimise_lightly(normpack_report)
target_include_directories(normpack_report PUBLIC ..)
target_link_libraries(normpack_report PUBLIC normpack::framework PRIVATE fmt::fmt PkgConfig::utf8proc)
