#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "normpack/oracles/budgeted.hpp"

namespace normpack {

struct KnapsackAnswer {
  std::vector<Index> items;
  double reward = 0;
  double upper_bound = 0;
  bool complete = false;  // upper_bound <= (1 + epsilon) x reward
};

struct KnapsackOptions {
  // Caps the memory, at up to 300 bytes a state. With too few the answer is not complete.
  std::size_t most_states = std::size_t{1} << 21;
  // Called with the answer so far, at least each time the search starts over with more states.
  std::function<void(const KnapsackAnswer&)> on_progress = {};
};

// The classical 0/1 knapsack problem, by dynamic programming over a core of items that grows
// outwards from the greedy solution. Exact for epsilon 0, and otherwise a fully polynomial scheme
// that takes O(n^2 / epsilon) time at worst.
[[nodiscard]] KnapsackAnswer solve_linear_knapsack(const BudgetedQuery& query,
                                                   const KnapsackOptions& options = {});

}  // namespace normpack
