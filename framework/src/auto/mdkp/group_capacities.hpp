#pragma once

#include <span>
#include <vector>

#include "auto/mdkp/knapsack_rows.hpp"

// An ordered norm on the totals of groups holds if each total is within a capacity, and the
// capacities are within the limit. These functions choose such capacities, one for each group.
namespace normpack::automatic {

// Of rising columns.
[[nodiscard]] std::vector<double> group_totals(const KnapsackRows::Grouped& norm,
                                               std::span<const Index> columns);

// A Frank-Wolfe step: goes this share of the way to the capacities that are worth most at these
// multipliers. Those give equal capacities to the groups with the highest, and none to the rest.
void move_capacities(const KnapsackRows::Grouped& norm, std::span<const double> multipliers,
                     double share, std::vector<double>& capacities);

// Lifts the least capacities to the highest common threshold that the limit allows.
void raise_capacities(const KnapsackRows::Grouped& norm, std::vector<double>& capacities);

}  // namespace normpack::automatic
