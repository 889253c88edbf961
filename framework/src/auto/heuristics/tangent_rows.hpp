#pragma once

#include <span>
#include <vector>

#include "auto/profile/column.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

// For each rank, how many of the candidates up to it a set holds, or a fractional solution does.
[[nodiscard]] std::vector<double> profile_of(const presolve::Candidates& candidates,
                                             std::span<const Index> ranks);
[[nodiscard]] std::vector<double> profile_of(const presolve::Candidates& candidates,
                                             std::span<const Column> columns);

// A row of costs that never undercharges the given row, and is exact for a set of this profile.
// That fixes the thresholds of an ordered row. Its capacity may be negative.
[[nodiscard]] presolve::BudgetRow tangent_row(const presolve::Candidates& candidates,
                                              const presolve::BudgetRow& row,
                                              std::span<const double> profile);

}  // namespace normpack::automatic
