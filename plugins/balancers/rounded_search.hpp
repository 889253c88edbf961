#pragma once

#include <cstddef>
#include <optional>

#include "judge.hpp"
#include "placement.hpp"

namespace normpack::balancers {

// Minimum-norm load balancing on identical machines. If some placement has f(loads) <= B for every
// budget, each a true norm, this finds one with f(loads) <= (1 + epsilon) B.
//
// It is the classical rounding of large jobs, not Ibrahimpur and Swamy's scheme that the paper
// cites. Large jobs are rounded to a grid and enumerated, and small ones are relaxed to a fluid.
// The time is polynomial for a fixed epsilon. rounded_search.cpp has the proof.

struct SearchOutcome {
  std::optional<Placement> accepted;
  bool complete = true;  // with none accepted, this proves that no placement is within the budgets
};

// The approximation scheme proper. There must be more jobs than machines.
[[nodiscard]] SearchOutcome search_rounded_loads(Entries sizes, std::size_t machine_count,
                                                 Judge& judge);

}  // namespace normpack::balancers
