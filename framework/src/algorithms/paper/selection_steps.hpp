#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/run.hpp"
#include "selection/budget_rows.hpp"
#include "selection/candidates.hpp"

// Steps that the paper's algorithms for choosing items have in common.
namespace normpack {

// Solves the run, and says so, if there are no candidates or all of them fit together. It also says
// so if a large run was stopped, and has no time for more.
[[nodiscard]] bool take_all_if_they_fit(Run& run, const Candidates& candidates);

// For a factory: refuses a budget that is not known to be a true norm.
void require_true_norms(const Arguments& arguments);

// Throws a RunError, which starts with `oracle`, unless the items exist, are distinct and are
// independent in the problem's system.
void require_independent_answer(const Problem& problem, std::span<const Index> items,
                                std::string_view oracle);

// The first limit that looks past the largest entry. The others, like `max`, only remove items.
[[nodiscard]] std::optional<NormLimit> main_limit(const Problem& problem);

// For a factory: as main_limit, but refuses a second such limit. `served` names the norms that the
// algorithm takes.
[[nodiscard]] std::optional<NormLimit> require_one_main_limit(const Arguments& arguments,
                                                              std::string_view served);

// Refuses the problem for a limit whose norm is not among those `served`.
[[noreturn]] void refuse_norm(const Arguments& arguments, const NormLimit& limit,
                              std::string_view served);

// For a set that rounding has let past a limit: drops the poorest items until the budgets admit it.
// The ranks must rise.
[[nodiscard]] std::vector<Index> trimmed_to_fit(Run& run, const Candidates& candidates,
                                                std::vector<Index> ranks);

}  // namespace normpack
