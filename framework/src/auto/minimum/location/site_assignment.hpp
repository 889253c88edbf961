#pragma once

#include <span>
#include <vector>

#include "auto/minimum/location/sites.hpp"

namespace normpack::automatic {

// A solution under capacities, for a set of open sites and linear costs by item. `items` has a
// choice or absent_item for each client, or is empty. Clients with none, or with one that does not
// fit, go by falling regret to the cheapest site with room, which opens if it must. Then shifts and
// ejections of one other client lower the cost. It offers the result.
void assign_to_sites(Run& run, const Sites& sites, std::span<const double> costs,
                     const std::vector<bool>& is_open, std::span<const Index> items);

}  // namespace normpack::automatic
