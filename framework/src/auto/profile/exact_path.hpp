#pragma once

#include <vector>

#include "auto/profile/priced_items.hpp"
#include "auto/profile/region.hpp"

namespace normpack::automatic {

// The set of the region that earns most: a longest path over (candidate, position), in O(1) time
// and one bit a cell.
[[nodiscard]] std::vector<Index> best_set_in(const Region& region, const PricedItems& items);

// Removes the counts and choices that only sets earning at most `cutoff` use, and returns the most
// that such a set earns. Takes a double a cell. The region must be propagated again.
[[nodiscard]] double fix_by_paths(Region& region, const PricedItems& items, double cutoff);

}  // namespace normpack::automatic
