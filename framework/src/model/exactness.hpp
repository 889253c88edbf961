#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "normpack/problem.hpp"
#include "normpack/view.hpp"

namespace normpack::model {

[[nodiscard]] bool are_integers(std::span<const double> numbers);

// No solution's entries are higher: every size, or each machine's load with all that it can take.
[[nodiscard]] std::vector<double> highest_entries(const Problem& problem);
// The same of a view, with all its parts together. Where a capacity is 0, it is 0.
[[nodiscard]] std::vector<double> highest_entries(const Problem& problem, const View& view);

// False if the sizes are integers whose sums near the budget's limit a double cannot tell apart.
[[nodiscard]] bool compares_exactly(const Problem& problem, const Budget& budget);

// The first total that a double cannot hold, or not exactly where the numbers are integers, in
// words.
[[nodiscard]] std::optional<std::string> fault_in_size_totals(const Problem& problem);
[[nodiscard]] std::optional<std::string> fault_in_reward_totals(const Problem& problem);

}  // namespace normpack::model
