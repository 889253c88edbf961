#include "paper/submodular/steps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/derived_rewards.hpp"
#include "normpack/reward_shapes.hpp"
#include "paper/inner_epsilon.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::paper::submodular {

std::vector<std::size_t> positions_up_to(std::size_t last, std::uint64_t precision) {
  std::vector<std::size_t> positions;
  for (std::size_t at = 1; at <= last; at = next_position(at, precision)) {
    positions.push_back(at);
  }
  return positions;
}

std::size_t first_steady(std::span<const std::size_t> positions, std::uint64_t precision) {
  return std::ranges::lower_bound(positions, 2 * precision * precision) - positions.begin();
}

// No problem has a steady position at the highest precision, so nothing is lost to it.
std::uint64_t precision_of_at_least(double least) {
  return static_cast<std::uint64_t>(std::clamp(std::ceil(least),
                                               static_cast<double>(lowest_precision),
                                               static_cast<double>(highest_precision)));
}

Problem knapsack_of_single_rewards(const Run& run, double speed) {
  Problem knapsack = run.problem();
  knapsack.fleet.reset();
  knapsack.reward = model::listed_rewards(presolve::rewards_alone_in(run));
  for (double& size : knapsack.sizes) {
    size = std::min(size / speed, std::numeric_limits<double>::max());
  }
  return knapsack;
}

double bound_on_subsets(const Reward& reward, std::span<const Index> items) {
  const bool is_too_slow = !items.empty() && reward.capability<RewardCeiling>() != nullptr;
  return is_too_slow ? std::numeric_limits<double>::infinity() : reward.value(items);
}

}  // namespace normpack::paper::submodular
