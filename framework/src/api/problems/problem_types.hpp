#pragma once

#include "normpack/registry.hpp"

namespace normpack::api {

// selection, knapsack and independent_set.
void add_selection_problems(Registry& registry);

// scheduling, assignment and facility_location.
void add_fleet_problems(Registry& registry);

}  // namespace normpack::api
