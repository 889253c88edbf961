#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "normpack/stop.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

struct Proposal {
  std::vector<Index> ranks;  // rising
  std::uint64_t work = 0;    // about the nanoseconds spent
};

// A heuristic for the multidimensional knapsack: greedy by reward over surrogate cost, sum_b u_b
// c_bj, then exchanges among the core items.
[[nodiscard]] Proposal pack_several_knapsacks(std::span<const double> rewards,
                                              std::span<const presolve::BudgetRow> rows,
                                              std::span<const double> multipliers,
                                              const Stop& stop);

}  // namespace normpack::automatic
