#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "normpack/oracles/maximisers.hpp"
#include "normpack/problem.hpp"
#include "normpack/run.hpp"

// The algorithms for submodular rewards. In comments, e is the inner epsilon, 1 / precision, and b
// is the factor of the maximiser.
namespace normpack::paper::submodular {

// From 1 up to `last`, each the one before times 1 + e, rounded up.
[[nodiscard]] std::vector<std::size_t> positions_up_to(std::size_t last, std::uint64_t precision);

// The place of the first position that is at least 2 / e^2, or their number. From there on, each
// gap between positions is at most 1 + 2 e times the one before.
[[nodiscard]] std::size_t first_steady(std::span<const std::size_t> positions,
                                       std::uint64_t precision);

// For a precision that is worked out as a real number, which may be infinite.
[[nodiscard]] std::uint64_t precision_of_at_least(double least);

// The problem's items as a knapsack in which each earns what it earns alone, which is at least
// what it adds to any set. Its sizes are the loads on a machine of this speed.
[[nodiscard]] Problem knapsack_of_single_rewards(const Run& run, double speed = 1);

// No subset of these items earns more. Infinite for a reward that is too slow for large sets.
[[nodiscard]] double bound_on_subsets(const Reward& reward, std::span<const Index> items);

}  // namespace normpack::paper::submodular
