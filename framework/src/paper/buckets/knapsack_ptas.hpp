#pragma once

#include <vector>

#include "normpack/registry.hpp"
#include "paper/buckets/count_grid.hpp"
#include "paper/buckets/reward_buckets.hpp"

namespace normpack::paper {

// The completion: the rising ranks of that many smallest items from each bucket. In sorted order
// they are entrywise at most any set with as many, so they fit wherever such a set does.
[[nodiscard]] std::vector<Index> smallest_of_each_bucket(const RewardBuckets& buckets,
                                                         const BucketCounts& counts);

void add_knapsack_ptas(Registry& registry);

}  // namespace normpack::paper
