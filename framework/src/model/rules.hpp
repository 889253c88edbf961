#pragma once

#include <optional>
#include <string>
#include <vector>

#include "normpack/problem.hpp"

namespace normpack::model {

// An unknown item, a machine that is not the item's, or an item or job taken twice. No other
// function may be given a solution with such a fault.
[[nodiscard]] std::optional<std::string> fault_in_form(const Problem& problem,
                                                       const Solution& solution);

// What the systems forbid, and too many machines in use.
[[nodiscard]] std::vector<std::string> faults_in_grouping(const Problem& problem,
                                                          const Solution& solution);

}  // namespace normpack::model
