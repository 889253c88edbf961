#pragma once

#include <memory>
#include <vector>

#include "normpack/reward.hpp"

namespace normpack::model {

// An additive reward for a problem that an algorithm derives.
[[nodiscard]] std::shared_ptr<const Reward> listed_rewards(std::vector<double> rewards);

// The reward of a derived problem whose item k stands for `originals[k]`. It has the
// original's capabilities. No solution may hold two items that stand for the same one: its item
// rewards and its terms would count both. An item that stands for absent_item earns nothing.
[[nodiscard]] std::shared_ptr<const Reward> reward_through(std::shared_ptr<const Reward> original,
                                                           std::vector<Index> originals);

}  // namespace normpack::model
