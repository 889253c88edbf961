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

// Tabu search with strategic oscillation, for any reward f, over independent sets S. With the
// surrogate costs c_j of blended_rows.hpp, a step flips one of a sample of candidates:
//
//   while the rows hold:  add   argmax_j f(j | S) / c_j
//   otherwise:            drop  argmin_j f(j | S - j) / c_j
//
// A recent flip is tabu to undo, unless that gives the best set so far. Lazy greedy first fills the
// start. Offers the best set, and returns about the nanoseconds spent.
std::uint64_t search_with_tabu(Run& run, const SystemModel& model, const TabuPlan& plan);

}  // namespace normpack::automatic
