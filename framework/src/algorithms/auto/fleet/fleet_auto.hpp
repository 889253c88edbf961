#pragma once

#include <cstdint>

#include "normpack/run.hpp"

namespace normpack {

class Teammate;

// solve_automatically for a problem with a fleet and an additive reward.
void tighten_fleet(Run& run, std::uint64_t most_work, Teammate* teammate);

}  // namespace normpack
