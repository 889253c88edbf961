# find_package(normpack) gives normpack::framework, normpack::command and normpack_add_plugin().
include("${CMAKE_CURRENT_LIST_DIR}/normpackTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/add_plugin.cmake")
