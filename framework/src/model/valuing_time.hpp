#pragma once

#include <cstddef>

#include "normpack/reward_shapes.hpp"

namespace normpack::model {

// A step that cannot be stopped may take this long after a stop.
inline constexpr double brief_seconds = 0.15;

// About how long it takes to value a set, or to fill a state with it. 0 unless the reward offers a
// ceiling, which is how it says that large sets are slow.
[[nodiscard]] inline double valuing_seconds(const Reward& reward, std::size_t count) {
  if (reward.capability<RewardCeiling>() == nullptr) return 0;
  return 1e-9 * static_cast<double>(count) * state_work(reward, count * 2 / 3);
}

}  // namespace normpack::model
