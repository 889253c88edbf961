#pragma once

#include <cstdint>

#include "normpack/registry.hpp"
#include "normpack/run.hpp"

namespace normpack::automatic {

// Tightens the run's solution and bound until it is done, or until about `most_work` elementary
// steps (roughly nanoseconds) are spent. Unlike a time limit, that repeats exactly.
void solve_automatically(Run& run, std::uint64_t most_work = unlimited_work);

void add_auto(Registry& registry);

}  // namespace normpack::automatic
