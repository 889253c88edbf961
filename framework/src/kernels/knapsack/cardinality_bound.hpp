#pragma once

#include "kernels/knapsack/knapsack_items.hpp"

namespace normpack::kernels {

// Bounds the solutions that earn more than `best_reward`, by adding to the linear relaxation that
// only so many items fit and that it takes so many to earn more. This settles the instances whose
// rewards are their weights plus or minus a constant, where the plain relaxation cuts off nothing
// (Martello, Pisinger and Toth, 1999). Infinite if the count does not help.
[[nodiscard]] double cardinality_bound(const KnapsackItems& knapsack, double best_reward);

}  // namespace normpack::kernels
