#pragma once

#include <optional>
#include <span>

#include "auto/profile/column.hpp"
#include "auto/profile/priced_items.hpp"
#include "auto/profile/region.hpp"

namespace normpack::automatic {

// Branching rules. Each splits a propagated region into two that are both smaller.

struct Split {
  Branch branch;
  double stake = 0;  // a rough estimate of how far the bound would fall
};

// Separates the fractional solution's columns at a step of the weights that they pass at different
// sizes.
[[nodiscard]] std::optional<Split> split_profiles(const Region& region, const PricedItems& items,
                                                  std::span<const Column> columns);

// Separates them by how many they hold of the largest candidates.
[[nodiscard]] std::optional<Split> split_counts(const Region& region, std::span<const double> sizes,
                                                std::span<const Column> columns);

// Separates them by one candidate.
[[nodiscard]] std::optional<Split> split_choice(const Region& region,
                                                std::span<const double> rewards,
                                                std::span<const Column> columns);

// Halves the way from the lightest set to `ranks`, or to the heaviest set if there is no such way.
// The region must hold several sets.
[[nodiscard]] Branch split_below(const Region& region, std::span<const Index> ranks);

}  // namespace normpack::automatic
