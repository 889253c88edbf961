#pragma once

#include <memory>
#include <span>
#include <vector>

namespace normpack::automatic {

struct Multipliers {
  std::vector<double> budgets;  // for each row, what all of its capacity is worth
  std::shared_ptr<const std::vector<double>> system;  // null without one
};

// The problem with its budgets priced in: the candidate of rank i, as the k-th largest of a set,
// earns gains[i] - weights[k] x sizes[i].
struct PricedItems {
  std::span<const double> sizes;
  std::vector<double> gains;
  std::vector<double> weights;  // non-increasing, with one more than there are candidates
};

}  // namespace normpack::automatic
