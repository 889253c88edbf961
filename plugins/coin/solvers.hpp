#pragma once

#include "normpack/registry.hpp"

namespace normpack::coin {

void add_clp(Registry& registry);
void add_tree_solver(Registry& registry);

}  // namespace normpack::coin
