#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "normpack/run.hpp"
#include "presolve/selection/candidates.hpp"

// Steps that the paper's algorithms for choosing items have in common.
namespace normpack::paper {

// Solves the run, and says so, if there are no candidates or all of them fit together. It also says
// so if a large run was stopped, and has no time for more.
[[nodiscard]] bool take_all_if_they_fit(Run& run, const presolve::Candidates& candidates);

// Throws a RunError, which starts with `oracle`, unless the items exist, are distinct and are
// independent in the problem's system.
void require_independent_answer(const Problem& problem, std::span<const Index> items,
                                std::string_view oracle);

// For a set that rounding has let past a limit: drops the poorest items until the budgets admit it.
// The ranks must rise.
[[nodiscard]] std::vector<Index> trimmed_to_fit(Run& run, const presolve::Candidates& candidates,
                                                std::vector<Index> ranks);

}  // namespace normpack::paper
