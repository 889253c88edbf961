find_package(fmt REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(normpack_contracts STATIC ${sources})
target_include_directories(normpack_contracts PUBLIC ..)
target_link_libraries(normpack_contracts PUBLIC normpack::framework PRIVATE fmt::fmt)
normpack_optimise_lightly(normpack_contracts)
