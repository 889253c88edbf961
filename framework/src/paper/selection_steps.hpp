#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "normpack/run.hpp"
#include "presolve/selection/candidates.hpp"

// Steps that the paper's algorithms for choosing items have in common.
namespace normpack::paper {

// Returns true if no search is needed: there are no candidates, all of them fit together, or the
// run must abort.
[[nodiscard]] bool take_all_if_they_fit(Run& run, const presolve::Candidates& candidates);

// Throws a RunError, which starts with `oracle`, unless the items are independent. The host's
// guards check a third party's oracle, but a built-in one may be misled by a third party's system.
void require_independent_answer(const Problem& problem, std::span<const Index> items,
                                std::string_view oracle);

// Repairs a set that is past a limit by rounding, by dropping its least rewarding items. The ranks
// must rise.
[[nodiscard]] std::vector<Index> repaired(Run& run, const presolve::Candidates& candidates,
                                          std::vector<Index> ranks);

}  // namespace normpack::paper
