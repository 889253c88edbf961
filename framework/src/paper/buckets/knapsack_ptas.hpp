#pragma once

#include <vector>

#include "normpack/registry.hpp"
#include "paper/buckets/count_grid.hpp"
#include "paper/buckets/reward_buckets.hpp"

namespace normpack::paper {

// knapsack_ptas (the paper's `normknapthm`): max r(S) subject to f(p_S) <= B, for an additive r and
// any monotone symmetric f, of which a yes/no test is enough.
//
// Rewards are scaled down to integers and put in buckets of ratio 1 + e. A guess is a count for
// each bucket, and its completion takes that many smallest items:
//
//   OPT <= (1 + e) / (1 - e)^2 x r(S).
//
// There are (n / e)^O(1 / e^2) guesses, each a sort and one test of the budgets.

// The completion: the rising ranks of that many smallest items from each bucket. In sorted order
// they are entrywise at most any set with as many, so they fit wherever such a set does.
[[nodiscard]] std::vector<Index> smallest_of_each_bucket(const RewardBuckets& buckets,
                                                         const BucketCounts& counts);

void add_knapsack_ptas(Registry& registry);

}  // namespace normpack::paper
