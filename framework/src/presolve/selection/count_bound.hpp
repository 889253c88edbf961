#pragma once

#include <vector>

#include "normpack/run.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::presolve {

// For each i from 0 to the number of candidates, the most that a feasible set can hold of the i
// largest. It rises by 0 or 1 a step. Needs only the yes/no test, and no convexity. Also bounds the
// run by the best reward under these ceilings.
std::vector<Index> bound_by_counts(Run& run, const Candidates& candidates);

// The best reward of a set that holds at most ceilings[i] of the i largest candidates, for each i.
[[nodiscard]] double best_reward_under(const Candidates& candidates,
                                       const std::vector<Index>& ceilings);

}  // namespace normpack::presolve
