#pragma once

#include "normpack/stop.hpp"
#include "paper/scheduling/identical/completion.hpp"

namespace normpack::paper::ptas {

// Moves jobs to the least loaded machine until no move evens the loads, which never raises a true
// norm. The proof takes the most even schedule of all, but uses only that no such move is left.
void even_out(const SchedulingInstance& instance, Schedule& schedule, const Stop& stop);

// The guess that the proof assumes if this feasible schedule is the optimum. It must have at least
// `counts` jobs from the buckets.
[[nodiscard]] IdenticalGuess assumed_guess(const SchedulingInstance& instance,
                                           const Schedule& optimum, const BucketCounts& counts,
                                           const Stop& stop);

}  // namespace normpack::paper::ptas
