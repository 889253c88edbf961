#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "auto/profile/priced_items.hpp"
#include "auto/profile/region.hpp"

namespace normpack::automatic {

// An ordered norm is the integral over t of W(N(t)), where N(t) entries lie above t and W(N) is the
// sum of the first N weights. The relaxed norm of a region keeps W between the region's floor and
// ceiling, and extends it linearly beyond them. So it is exact on the region's sets and overcharges
// the others, and its best set over all sets gives a bound.

// The position whose weight the relaxed norm charges for one more entry after `count`.
[[nodiscard]] inline Index charged_position(const Region& region, std::size_t rank, Index count) {
  return std::max(region.floor[rank], std::min(count + 1, region.ceiling[rank]) -
                                          static_cast<Index>(region.ceiling[rank] > 0));
}

// The relaxed norm of a set, from the running totals of the weights, which start with 0.
[[nodiscard]] double relaxed_norm(const Region& region, std::span<const double> sizes,
                                  std::span<const double> weight_totals,
                                  std::span<const Index> ranks);

// The set that agrees with the region's choices and earns most under the relaxed norm. Takes
// O(steps + log n) time a candidate, however many positions there are. `steps` are the rising
// positions, from 0, between which the weights are constant.
[[nodiscard]] std::vector<Index> best_relaxed_set(const Region& region, const PricedItems& items,
                                                  std::span<const Index> steps);

// Fixes each choice whose other side loses at least `affordable` against that best set, and returns
// the least such loss. The region must be propagated again.
[[nodiscard]] double fix_by_costs(Region& region, const PricedItems& items, double affordable);

}  // namespace normpack::automatic
