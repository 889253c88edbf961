#pragma once

#include <optional>
#include <string_view>

#include "normpack/arguments.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::paper {

// The first limit that looks past the largest entry. The others, like `max`, only remove items.
[[nodiscard]] std::optional<presolve::NormLimit> main_limit(const Problem& problem);

// For a factory: as main_limit, but refuses a second such limit. `served` names the norms that the
// algorithm takes.
[[nodiscard]] std::optional<presolve::NormLimit> require_one_main_limit(const Arguments& arguments,
                                                                        std::string_view served);

// Refuses the problem for a limit whose norm is not among those `served`.
[[noreturn]] void refuse_norm(const Arguments& arguments, const presolve::NormLimit& limit,
                              std::string_view served);

}  // namespace normpack::paper
