#pragma once

#include <cstdint>

#include "normpack/run.hpp"
#include "parallel/worker.hpp"

namespace normpack::automatic {

// solve_automatically for a problem with a fleet and an additive reward.
void tighten_fleet(parallel::Worker& worker, std::uint64_t most_work);

}  // namespace normpack::automatic
