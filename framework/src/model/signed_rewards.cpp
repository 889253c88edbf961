#include "normpack/signed_rewards.hpp"

#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack {

std::span<const double> signed_rewards_of(const Reward& reward) {
  if (const auto* own = reward.capability<SignedRewards>()) return own->signed_rewards();
  const auto* additive = reward.capability<ItemRewards>();
  return additive != nullptr ? additive->item_rewards() : std::span<const double>();
}

double signed_value(const Reward& reward, std::span<const Index> items) {
  const auto* own = reward.capability<SignedRewards>();
  if (own == nullptr) return reward.value(items);
  const std::span<const double> rewards = own->signed_rewards();
  CompensatedSum total;
  for (const Index item : items) total.add(rewards[item]);
  return total.value();
}

void drop_negative(Solution& solution, std::span<const double> rewards) {
  if (rewards.empty()) return;
  Solution kept;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    if (rewards[solution.items[k]] < 0) continue;
    kept.items.push_back(solution.items[k]);
    if (!solution.machines.empty()) kept.machines.push_back(solution.machines[k]);
  }
  solution = std::move(kept);
}

}  // namespace normpack
