#pragma once

#include <functional>
#include <optional>

#include "normpack/algorithm.hpp"
#include "normpack/run.hpp"
#include "parallel/rank_links.hpp"
#include "parallel/worker.hpp"

namespace normpack::parallel {

// Gives a part of the worker's problem, in a run of its own, to a worker of the same form: a serial
// one, or the leader of a new pool of this rank's threads. `violation` is that of the part's run.
void work_on_part(const Worker& worker, Run& part, std::optional<double> violation,
                  const std::function<void(Worker&)>& work);
// The same for an algorithm.
void solve_part_as(const Worker& worker, Run& part, const Algorithm& algorithm);

// Runs the algorithm on the threads that the run's options allow, and with the ranks if there are
// any. One that knows no parallel form gets one thread and another seed on each rank, and the first
// to finish ends them all.
void solve_in_pool(Run& run, const Algorithm& algorithm, Ranks* ranks, SyncTiming timing = {});

}  // namespace normpack::parallel
