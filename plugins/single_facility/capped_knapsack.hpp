#pragma once

#include <cstddef>

#include "normpack/oracles/single_facility.hpp"

namespace normpack::single_facility {

// The cardinality-constrained knapsack: max r x subject to w x <= C, sum x <= k = `most_items`, and
// x binary. Dualising both rows with multipliers a, b >= 0 gives
//
//   OPT <= a + b k + sum_i max(0, d_i),  where d_i = r_i - a w_i / C - b.
//
// A dynamic program starts from the Lagrangian solution and flips items by rising |d_i|, until
// reduced costs fix the rest. Exact and pseudo-polynomial for epsilon 0, and otherwise a fully
// polynomial scheme. The answer always has an upper bound.
[[nodiscard]] FacilityAnswer solve_capped_knapsack(const BudgetedQuery& query,
                                                   std::size_t most_items);

}  // namespace normpack::single_facility
