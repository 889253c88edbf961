#pragma once

#include <cstdint>
#include <functional>

#include "normpack/toolkit/linear_knapsack.hpp"

// The 0/1 knapsack: maximise r x subject to w x <= C. At the break item's density y, the linear
// relaxation is U = y C + sum_j (r_j - y w_j)+, and flipping item j loses |r_j - y w_j|. Dynamic
// programming grows a core outwards from the break item, as in Pisinger's minknap (1997), in
// O(states) an item. Two additions: a cardinality bound, and a cap on the states, which are thinned
// at a known loss and then given more room in the next round.
namespace normpack::kernels {

// Takes the work since its last call, and says whether to stop.
using WorkMeter = std::function<bool(std::uint64_t)>;

// As solve_linear_knapsack, with a meter in place of the query's deadline and cancel.
[[nodiscard]] KnapsackAnswer solve_metered_knapsack(const BudgetedQuery& query,
                                                    const KnapsackOptions& options,
                                                    const WorkMeter& meter);

}  // namespace normpack::kernels
