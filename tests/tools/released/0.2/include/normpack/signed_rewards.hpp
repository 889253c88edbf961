#pragma once

#include <span>
#include <string_view>

#include "normpack/problem.hpp"
#include "normpack/reward.hpp"

namespace normpack {

// Capability of an additive reward in which some items earn less than 0. Its value and its
// ItemRewards count those as 0, so that it stays monotone. Without rules the optimum is the same,
// since leaving an item out breaks no budget or system, and a run leaves them out of every
// solution. An algorithm that accepts rules must read the signs.
class SignedRewards {
 public:
  static constexpr std::string_view capability_name = "signed_rewards";
  virtual ~SignedRewards() = default;

  // One finite number for each item, valid while this object lives.
  [[nodiscard]] virtual std::span<const double> signed_rewards() const = 0;
};

// What each item earns, with its sign. Empty unless the reward is additive.
[[nodiscard]] std::span<const double> signed_rewards_of(const Reward& reward);
// What a set earns that may hold such items, as one from a file may.
[[nodiscard]] double signed_value(const Reward& reward, std::span<const Index> items);
// Leaves out the items whose rewards are below 0. `rewards` is by item, or empty.
void drop_negative(Solution& solution, std::span<const double> rewards);

}  // namespace normpack
