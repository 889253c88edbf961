#pragma once

#include <span>
#include <utility>
#include <vector>

#include "normpack/reward.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack {

// A reward that adds up one given number for each item.
class ListedRewards final : public Reward, public ItemRewards {
 public:
  explicit ListedRewards(std::vector<double> rewards) : rewards_(std::move(rewards)) {}

  [[nodiscard]] double value(std::span<const Index> items) const override {
    CompensatedSum total;
    for (const Index item : items) total.add(rewards_[item]);
    return total.value();
  }

  [[nodiscard]] std::span<const double> item_rewards() const override { return rewards_; }

 private:
  std::vector<double> rewards_;
};

}  // namespace normpack
