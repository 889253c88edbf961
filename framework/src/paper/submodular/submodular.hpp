#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_submodular_knapsack(Registry& registry);
void add_submodular_bicriteria(Registry& registry);

}  // namespace normpack::paper
