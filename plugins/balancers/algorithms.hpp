#pragma once

#include "normpack/registry.hpp"

namespace normpack::balancers {

// `balance` runs any balancer on an objective, and `lpt` and `min_norm_ptas` stand for it with
// those.
void add_algorithms(Registry& registry);

}  // namespace normpack::balancers
