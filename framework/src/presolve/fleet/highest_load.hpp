#pragma once

#include <cstddef>
#include <span>

#include "model/model.hpp"
#include "normpack/run.hpp"

namespace normpack::presolve {

// The highest load that `count` machines may all have, exact to the last bit, or else one that no
// machine can reach. No feasible solution has a higher load in that position. A stop may leave it
// too high.
[[nodiscard]] double highest_equal_load(Run& run, std::size_t count);

// The same for a single entry under these budgets, up to `ceiling`.
[[nodiscard]] double highest_entry(std::span<const model::VectorBudget> budgets, double ceiling);

}  // namespace normpack::presolve
