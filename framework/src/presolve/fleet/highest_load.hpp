#pragma once

#include <cstddef>

#include "normpack/run.hpp"

namespace normpack::presolve {

// The highest load that `count` machines may all have, exact to the last bit, or else one that no
// machine can reach. No feasible solution has a higher load in that position. A stop may leave it
// too high.
[[nodiscard]] double highest_equal_load(Run& run, std::size_t count);

}  // namespace normpack::presolve
