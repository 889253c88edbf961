#pragma once

#include <memory>
#include <span>
#include <vector>

namespace normpack::automatic {

struct Multipliers {
  std::vector<double> budgets;                        // for each row, scaled to a capacity of 1
  std::shared_ptr<const std::vector<double>> system;  // null without one
};

// The problem with its budgets dualised: the candidate of rank i, as the k-th largest of a set,
// earns gains[i] - weights[k] x sizes[i].
struct PricedItems {
  std::span<const double> sizes;
  std::vector<double> gains;
  std::vector<double> weights;  // non-increasing, with one more than there are candidates
};

}  // namespace normpack::automatic
