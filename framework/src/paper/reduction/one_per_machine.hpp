#pragma once

#include "normpack/problem.hpp"
#include "paper/reduction/halves.hpp"

namespace normpack::paper {

// A fleet's problem with at most one job on each machine, as a problem of choosing items: a
// knapsack if the fleet takes any job anywhere, and otherwise a bipartite matching. The budgets
// must be true norms.
[[nodiscard]] Half one_per_machine_half(const Problem& problem);

}  // namespace normpack::paper
