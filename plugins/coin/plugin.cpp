#include "normpack/plugin.hpp"

#include "solvers.hpp"

NORMPACK_PLUGIN(registry) {
  normpack::coin::add_tree_solver(registry);
  normpack::coin::add_clp(registry);
}
