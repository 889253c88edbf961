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

// Simulated annealing over independent sets S, which maximises
//
//   sum_{j in S} (r_j - sum_{rows i of j} (v_i - g)+) - sum_b P_b(S),
//
// with the system's multipliers v and augmented Lagrangian terms P_b (budget_penalty.hpp). A move
// drops a candidate, or adds one and ejects its blockers. The credit (v_i - g)+ makes a unit of
// slack in a row cost only g, so it can wander until it meets another, along an augmenting path.
// Returns the best set met that fits the rows, or else the last.
[[nodiscard]] Proposal anneal(const SystemModel& model, const AnnealingPlan& plan,
                              const Stop& stop);

}  // namespace normpack::automatic
