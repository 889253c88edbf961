#pragma once

#include <optional>
#include <string>

#include "normpack/problem.hpp"

// For problems that a plugin or a program has put together: the first thing that is not as
// problem.hpp and fleet.hpp say, in words.
namespace normpack::model {

// In the ids, the sizes and the fleet.
[[nodiscard]] std::optional<std::string> fault_in_items(const Problem& problem);

// In the budget's view, if it has one.
[[nodiscard]] std::optional<std::string> fault_in_view(const Problem& problem,
                                                       const Budget& budget);

// In all those, the reward and the budgets.
[[nodiscard]] std::optional<std::string> fault_in_problem(const Problem& problem);

// Why an algorithm for the paper's vector cannot serve the problem, if a budget with a limit has a
// view.
[[nodiscard]] std::optional<std::string> view_in_the_way(const Problem& problem);

}  // namespace normpack::model
