#pragma once

#include "normpack/registry.hpp"

namespace normpack::api {

// scheduling, assignment and facility_location.
void add_fleet_problems(Registry& registry);

}  // namespace normpack::api
