find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

normpack_add_plugin(json_tables json_table.cpp plugin.cpp)
target_link_libraries(normpack_json_tables PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
