#pragma once

#include <cstddef>

#include "normpack/oracles/single_facility.hpp"

namespace normpack::single_facility {

// The 0/1 knapsack problem with at most `most_items` items. Exact for epsilon 0, and otherwise a
// fully polynomial scheme. The answer always has an upper bound.
[[nodiscard]] FacilityAnswer solve_capped_knapsack(const BudgetedQuery& query,
                                                   std::size_t most_items);

}  // namespace normpack::single_facility
