normpack_add_plugin(rules jobs.cpp needs.cpp placements.cpp plugin.cpp require.cpp total.cpp)
