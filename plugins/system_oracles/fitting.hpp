#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "normpack/oracles/budgeted.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::oracles {

[[nodiscard]] inline double total_of(std::span<const double> values, std::span<const Index> items) {
  CompensatedSum total;
  for (const Index item : items) total.add(values[item]);
  return total.value();
}

// Drops the items of least reward among those with a weight, until the rest fit.
[[nodiscard]] inline std::vector<Index> repaired(const BudgetedQuery& query,
                                                 std::vector<Index> items) {
  while (total_of(query.weights, items) > query.capacity) {
    items.erase(std::ranges::min_element(items, {}, [&](Index item) {
      return std::pair(query.weights[item] == 0, query.rewards[item]);
    }));
  }
  return items;
}

}  // namespace normpack::oracles
