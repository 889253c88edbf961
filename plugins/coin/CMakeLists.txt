find_package(PkgConfig REQUIRED)
pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc)

normpack_add_plugin(coin cbc_search.cpp certificate.cpp clp.cpp frontier.cpp incumbent.cpp
  node_lp.cpp plugin.cpp proof_tree.cpp scaled_model.cpp tree_solver.cpp)
target_link_libraries(normpack_coin PRIVATE PkgConfig::CBC)
# pkg-config also lists the command-line solvers, which every process would otherwise load.
target_link_options(normpack_coin PRIVATE LINKER:--as-needed)
