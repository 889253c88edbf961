#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "auto/system/system_model.hpp"
#include "normpack/run.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

struct TabuPlan {
  std::span<const presolve::BudgetRow> rows;
  std::span<const double> multipliers;  // of the rows
  std::vector<double> profile;          // whose thresholds the greedy start uses
  std::vector<Index> start;             // independent
  std::uint64_t work = 0;
  std::uint64_t seed = 0;
};

// For any reward. Fills the start by lazy greedy against the priced thresholds. Then it adds the
// densest candidate while the rows hold and drops the least dense while they do not, and may not
// undo a recent step. Offers the best set, and returns about the nanoseconds spent.
std::uint64_t search_with_tabu(Run& run, const SystemModel& model, const TabuPlan& plan);

}  // namespace normpack::automatic
