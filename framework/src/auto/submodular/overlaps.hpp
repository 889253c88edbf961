#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "normpack/reward_shapes.hpp"

namespace normpack::automatic {

// Bounds a reward that is a sum of terms by an additive one. A term with weight w and amounts a_j
// that two items share gets a multiplier v >= 0. For a maximum, and for a concave curve f,
//
//   w max_{j in S} a_j      <= v + sum_{j in S} (w a_j - v)+
//   w f(sum_{j in S} a_j)   <= max_z (w f(z) - y z) + sum_{j in S} min(w f(a_j), y a_j)
//
// with y = v / max_j a_j. The first summand is the dual constant, and an item's charge is what it
// earns alone less what it earns here. An evaluation is linear in the terms' entries.
class Overlaps {
 public:
  // `items` are those that can be chosen, and number everything here.
  Overlaps(const SumOfTerms& reward, std::span<const Index> items, std::size_t item_count);

  [[nodiscard]] std::size_t count() const { return terms_.size(); }
  [[nodiscard]] std::size_t entry_count() const { return entry_count_; }
  // The terms that at least two items share.
  [[nodiscard]] std::span<const RewardTerm> terms() const { return terms_; }

  [[nodiscard]] std::vector<double> first_multipliers() const;
  void add_charges(std::span<const double> multipliers, std::span<double> charges) const;
  // Also sets the subgradient of the dual constant less the charges of `chosen`.
  [[nodiscard]] double dual_constant(std::span<const double> multipliers,
                                     std::span<const Index> chosen,
                                     std::span<double> subgradient) const;

 private:
  // `unit` is the largest amount. Scaling by it puts all multipliers in units of reward.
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
