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

// A good set under several rows of costs: greedy by reward over priced cost, then exchanges among
// the items near the point where the greedy stopped.
[[nodiscard]] Proposal pack_several_knapsacks(std::span<const double> rewards,
                                              std::span<const presolve::BudgetRow> rows,
                                              std::span<const double> multipliers,
                                              const Stop& stop);

}  // namespace normpack::automatic
