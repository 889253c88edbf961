#pragma once

#include <span>

#include "auto/heuristics/several_knapsacks.hpp"
#include "auto/profile/column.hpp"
#include "normpack/stop.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

// A good set that fits the rows. Fixing the thresholds of an ordered row at some profile gives
// costs that never undercharge, and so an ordinary knapsack. This starts at the fractional
// solution's profile, solves that, reads new thresholds off the answer, and repeats.
[[nodiscard]] Proposal solve_at_thresholds(const presolve::Candidates& candidates,
                                           std::span<const presolve::BudgetRow> rows,
                                           std::span<const double> multipliers,
                                           std::span<const Column> columns, const Stop& stop);

}  // namespace normpack::automatic
