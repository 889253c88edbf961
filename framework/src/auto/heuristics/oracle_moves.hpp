#pragma once

#include <cstdint>
#include <vector>

#include "normpack/run.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::automatic {

// Solutions from the yes/no test alone. Each returns about the nanoseconds that it spent.

// Drops the least dense of the ranks until the rest fit, and offers those.
std::uint64_t offer_repaired(Run& run, const presolve::Candidates& candidates,
                             std::vector<Index> ranks);

// Offers a set that beats the incumbent, and repairs it only if the run rejects it.
std::uint64_t offer_or_repair(Run& run, const presolve::Candidates& candidates,
                              const std::vector<Index>& ranks);

// Improves the incumbent by adding one item, or swapping one for a better, until no such move is
// left or `most_work` is spent.
std::uint64_t improve_by_swaps(Run& run, const presolve::Candidates& candidates,
                               std::uint64_t most_work);

}  // namespace normpack::automatic
