#pragma once

#include <span>

#include "normpack/oracles/single_facility.hpp"
#include "normpack/registry.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::single_facility {

void add_knapsack(Registry& registry);
void add_from_mwis(Registry& registry);
void add_general_oracles(Registry& registry);

[[nodiscard]] inline double sum_over(std::span<const Index> items, std::span<const double> values) {
  CompensatedSum total;
  for (const Index item : items) total.add(values[item]);
  return total.value();
}

// Those that earn something and fit alone.
[[nodiscard]] inline std::vector<Index> useful_items(const BudgetedQuery& query) {
  std::vector<Index> items;
  for (Index item = 0; item < query.rewards.size(); ++item) {
    if (query.rewards[item] > 0 && query.weights[item] <= query.capacity) items.push_back(item);
  }
  return items;
}

// Of a useful item: its weight as a part of the capacity, which may be 0.
[[nodiscard]] inline double share_of(const BudgetedQuery& query, Index item) {
  return query.weights[item] > 0 ? query.weights[item] / query.capacity : 0;
}

}  // namespace normpack::single_facility
