find_package(fmt REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(normpack_contracts STATIC ${sources})
target_include_directories(normpack_contracts PUBLIC ..)
target_link_libraries(normpack_contracts PUBLIC normpack::framework PRIVATE fmt::fmt)
# The time goes into the components that are tried, so the kit is compiled for a quick build.
target_compile_options(normpack_contracts PRIVATE -O1)
