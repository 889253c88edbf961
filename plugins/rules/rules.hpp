#pragma once

#include "normpack/registry.hpp"

namespace normpack::rules {

void add_require(Registry& registry);
void add_totals(Registry& registry);
void add_needs(Registry& registry);
void add_placements(Registry& registry);

}  // namespace normpack::rules
