#pragma once

#include <optional>
#include <vector>

#include "presolve/rules/domains.hpp"

namespace normpack::presolve {

// A problem with no rules whose optimum, with the fixed choices, is an optimum of the model. It has
// the same items, so that systems and their oracles stay valid. Those that are not free earn
// nothing, and every engine drops them. The model's problem must outlive it.
struct ReducedProblem {
  // The model's solution for one of this problem's.
  [[nodiscard]] Solution lifted(const Solution& solution) const;
  // The free choices of a solution.
  [[nodiscard]] Solution free_part(const Solution& solution) const;

  Problem problem;
  Solution fixed;
  std::vector<bool> is_free;  // by item
};

// None unless the reduction is exact: each required job is fixed, each open row is a quota, and
// the reward, the budgets and the systems can take the fixed choices. A quota on a count becomes
// a row of a system where it can, and any other a sum budget.
[[nodiscard]] std::optional<ReducedProblem> reduce(const model::Model& model,
                                                   const Domains& domains);

// The reduced problem, with the same budgets and systems, if the rules come to no more than that
// some items may not be chosen. It may outlive the problem.
[[nodiscard]] std::optional<ReducedProblem> without_forbidden(const Problem& problem);

}  // namespace normpack::presolve
