#pragma once

#include <cstdint>
#include <span>

#include "auto/tasks/context.hpp"

namespace normpack::automatic {

// Solves the run's problem, given as a 0/1 knapsack over these items. Returns the work that it has
// not yet counted.
std::uint64_t solve_one_row(Context& context, std::span<const Index> items,
                            std::span<const double> rewards, std::span<const double> costs,
                            double capacity);

}  // namespace normpack::automatic
