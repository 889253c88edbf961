#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// The algorithms of "Approximation Algorithms for Norm-Budgeted Packing Problems".
void add_paper_algorithms(Registry& registry);

}  // namespace normpack::paper
