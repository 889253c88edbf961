#pragma once

#include <cstdint>

#include "normpack/run.hpp"
#include "parallel/worker.hpp"

namespace normpack::automatic {

// solve_automatically for a problem with a fleet and a reward that is not additive. It has no
// tree, so workers share only solutions and bounds.
void tighten_submodular_fleet(parallel::Worker& worker, std::uint64_t most_work);

}  // namespace normpack::automatic
