#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/reward.hpp"

// Capabilities of rewards that are not sums over the items.
namespace normpack {

// A set that changes one item at a time. It starts empty, and its reward must outlive it. Use it
// from one thread at a time.
class RewardState {
 public:
  virtual ~RewardState() = default;

  // What an item outside the set would add; at least 0.
  [[nodiscard]] virtual double gain(Index item) = 0;
  // What the set would lose without a member; at least 0.
  [[nodiscard]] virtual double loss(Index member) = 0;
  virtual void add(Index item) = 0;
  virtual void remove(Index member) = 0;
};

// Capability: a state that is faster than valuing whole sets.
class IncrementalReward {
 public:
  static constexpr std::string_view capability_name = "incremental_reward";
  virtual ~IncrementalReward() = default;

  [[nodiscard]] virtual std::unique_ptr<RewardState> empty_state() const = 0;
  // About the nanoseconds that one call to a state takes, when it holds this many items.
  [[nodiscard]] virtual double state_work(std::size_t members) const = 0;
};

// The reward's own state if it offers one, and otherwise one that uses its values.
[[nodiscard]] std::unique_ptr<RewardState> make_state(const Reward& reward);
// The work of a call to that state.
[[nodiscard]] double state_work(const Reward& reward, std::size_t members);

// A concave function of a total, which is 0 at 0 and never falls.
class ConcaveCurve {
 public:
  virtual ~ConcaveCurve() = default;

  [[nodiscard]] virtual double value(double total) const = 0;
  // To the right of the total. It may be infinite at 0.
  [[nodiscard]] virtual double slope(double total) const = 0;
  // A total at which value - price x total is highest, for a price above 0.
  [[nodiscard]] virtual double best_total(double price) const = 0;
};

// The weight times the curve at the sum of the chosen items' amounts, or with no curve, times the
// largest of those amounts.
struct RewardTerm {
  std::vector<Index> items;     // distinct
  std::vector<double> amounts;  // finite and positive, as is the weight
  double weight = 1;
  std::shared_ptr<const ConcaveCurve> curve = {};
};

// Capability: the reward is exactly a sum of such terms, which gives it linear rows and prices.
class SumOfTerms {
 public:
  static constexpr std::string_view capability_name = "sum_of_terms";
  virtual ~SumOfTerms() = default;

  [[nodiscard]] virtual std::vector<RewardTerm> terms() const = 0;
};

// Capability: every set's reward is a sum of some of these numbers, so that bounds can be rounded
// down to their common step.
class RewardSummands {
 public:
  static constexpr std::string_view capability_name = "reward_summands";
  virtual ~RewardSummands() = default;

  [[nodiscard]] virtual std::vector<double> summands() const = 0;
};

// Capability of a reward that would take too long to value all the items together.
class RewardCeiling {
 public:
  static constexpr std::string_view capability_name = "reward_ceiling";
  virtual ~RewardCeiling() = default;

  // No set earns more.
  [[nodiscard]] virtual double ceiling() const = 0;
};

// The reward's own ceiling if it offers one, and otherwise the reward of all the items.
[[nodiscard]] double reward_ceiling(const Reward& reward, std::size_t item_count);

// What each item earns by itself. No set earns more than the sum of these.
[[nodiscard]] std::vector<double> rewards_alone(const Reward& reward, std::size_t item_count);

}  // namespace normpack
