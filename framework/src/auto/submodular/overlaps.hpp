#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "normpack/reward_shapes.hpp"

namespace normpack::automatic {

// Multipliers what items lose by sharing the terms of a reward. At any multipliers from 0 up, a set
// earns at most its items' rewards alone, less their charges, plus a dual constant.
class Overlaps {
 public:
  // `items` are those that can be chosen, and number everything here.
  Overlaps(const SumOfTerms& reward, std::span<const Index> items, std::size_t item_count);

  [[nodiscard]] std::size_t count() const { return terms_.size(); }
  [[nodiscard]] std::size_t entry_count() const { return entry_count_; }
  // Those that two items share.
  [[nodiscard]] std::span<const RewardTerm> terms() const { return terms_; }

  [[nodiscard]] std::vector<double> first_multipliers() const;
  void add_charges(std::span<const double> multipliers, std::span<double> charges) const;
  // Also sets how fast the dual constant less the charges of `chosen` grows with each multiplier.
  [[nodiscard]] double dual_constant(std::span<const double> multipliers,
                                     std::span<const Index> chosen,
                                     std::span<double> subgradient) const;

 private:
  // A curve's multiplier is that of its largest amount, so that all multipliers are in reward.
  struct Curve {
    double total = 0;
    double unit = 0;
    std::vector<double> alone;
  };

  std::size_t item_count_;
  std::size_t entry_count_ = 0;
  std::vector<RewardTerm> terms_;
  std::vector<Curve> curves_;  // by term
};

}  // namespace normpack::automatic
