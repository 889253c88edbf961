#pragma once

#include <cstdint>
#include <limits>

#include "normpack/registry.hpp"
#include "normpack/run.hpp"

namespace normpack::mip {

// Tries every feasible solution, unless it is stopped or runs out of steps.
void search_exhaustively(Run& run,
                         std::uint64_t most_steps = std::numeric_limits<std::uint64_t>::max());

// The same for a fleet, within about that much of auto's work. It passes over more than 14 jobs.
void enumerate_few_jobs(Run& run, std::uint64_t most_work);

void add_exhaustive(Registry& registry);
void add_milp(Registry& registry);

// The references that other algorithms are compared with.
inline void add_exact_algorithms(Registry& registry) {
  add_exhaustive(registry);
  add_milp(registry);
}

}  // namespace normpack::mip
