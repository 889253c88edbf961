#pragma once

#include <optional>
#include <string>

#include "normpack/problem.hpp"
#include "normpack/view.hpp"

// Numbers that are each finite, but whose quotients or products a double cannot hold.
namespace normpack::model {

// Its own view, or else that of the problem.
[[nodiscard]] View view_seen_by(const Problem& problem, const Budget& budget);

// Of a total reward above 0, and a size or a limit: bounds need the reward for each unit of it.
[[nodiscard]] std::optional<std::string> fault_in_ratio(double reward, double amount);

// The first that can be seen before solving, in words: in that ratio, or in the terms' weights.
[[nodiscard]] std::optional<std::string> fault_in_scales(const Problem& problem);

}  // namespace normpack::model
