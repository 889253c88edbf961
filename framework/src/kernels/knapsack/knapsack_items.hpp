#pragma once

#include <vector>

#include "normpack/oracles/budgeted.hpp"

namespace normpack::kernels {

struct KnapsackItem {
  double reward = 0;
  double weight = 0;
  double density = 0;
  Index index = 0;  // in the query
};

// A knapsack whose items all earn something, weigh something and fit alone, densest first. Where
// the data allow, it counts in integer steps, and all sums are then exact.
struct KnapsackItems {
  std::vector<KnapsackItem> items;
  double capacity = 0;
  bool integer_rewards = false;
  double reward_step = 1;         // one unit of reward, in the query's terms
  std::vector<Index> weightless;  // taken in any case, and not among `items`
};

[[nodiscard]] KnapsackItems knapsack_items(const BudgetedQuery& query);

}  // namespace normpack::kernels
