#pragma once

#include <span>
#include <string_view>

#include "normpack/component.hpp"

namespace normpack {

// What a set of items earns: 0 for the empty set, monotone and submodular.
class Reward : public Component {
 public:
  static constexpr std::string_view kind = "reward";

  // `items` are distinct and in any order.
  [[nodiscard]] virtual double value(std::span<const Index> items) const = 0;
};

// Capability: a set earns the sum of its items' rewards.
class ItemRewards {
 public:
  static constexpr std::string_view capability_name = "item_rewards";
  virtual ~ItemRewards() = default;

  // One finite non-negative number for each item, valid while this object lives.
  [[nodiscard]] virtual std::span<const double> item_rewards() const = 0;
};

}  // namespace normpack
