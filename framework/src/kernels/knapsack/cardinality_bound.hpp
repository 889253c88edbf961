#pragma once

#include "kernels/knapsack/knapsack_items.hpp"

namespace normpack::kernels {

// Bounds the solutions that earn more than `best_reward`. They hold at most as many items as fit,
// and at least as many as it takes to earn more. Dualising the count k that binds gives
//
//   min over u and y >= 0 of  u k + y C + sum_j (r_j - u - y w_j)+,
//
// with u >= 0 for the first count and u <= 0 for the second. This closes strongly correlated
// instances, r_j = w_j +- constant, where the linear relaxation prunes nothing (Martello, Pisinger
// and Toth, 1999). Infinite if neither count binds.
[[nodiscard]] double cardinality_bound(const KnapsackItems& knapsack, double best_reward);

}  // namespace normpack::kernels
