#pragma once

#include <cstdint>

#include "normpack/run.hpp"

namespace normpack {

class Teammate;

// solve_automatically for a problem with a fleet and a reward that is not additive. It has no
// tree, so teammates share only solutions and bounds.
void tighten_submodular_fleet(Run& run, std::uint64_t most_work, Teammate* teammate);

}  // namespace normpack
