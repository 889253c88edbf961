#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "auto/heuristics/several_knapsacks.hpp"
#include "auto/system/system_model.hpp"
#include "normpack/stop.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

struct AnnealingPlan {
  std::span<const presolve::BudgetRow> rows;
  std::span<const double> profile;  // at which the multipliers were found
  std::span<const double> budget_multipliers;
  std::span<const double> system_multipliers;
  std::span<const Index> start;  // independent, but it need not fit the rows
  double heat = 1;               // the first temperature, against the gains' typical spread
  std::uint64_t work = 0;        // about the nanoseconds to spend
  std::uint64_t seed = 0;
};

// Simulated annealing over independent sets. A move lets one candidate in and pushes out what
// blocks it. Unused room in a row of the system is credited with most of the row's multiplier, so
// that a gap can wander cheaply until it meets another, which traces an augmenting path. The
// budgets are held by an augmented Lagrangian. Returns the best set met that fits the rows.
[[nodiscard]] Proposal anneal(const SystemModel& model, const AnnealingPlan& plan,
                              const Stop& stop);

}  // namespace normpack::automatic
