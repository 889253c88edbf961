#pragma once

#include <functional>
#include <optional>

#include "normpack/algorithm.hpp"
#include "normpack/run.hpp"
#include "parallel/rank_links.hpp"
#include "parallel/worker.hpp"

namespace normpack::parallel {

// The worker pool: branch and bound, or an enumeration, over the threads of one or more MPI ranks.
//
// Each thread is a Worker with its own run and open nodes. Each rank has one SharedState, with the
// incumbent, the global bound and a queue of nodes. Ranks form a star: to the SharedState of rank
// 0, another rank is one more peer. For each tree, at all times,
//
//   OPT <= max(incumbent, max over peers p of bound(p), max over queued nodes v of bound(v)),
//
// since a node moves in the same locked step that updates its sender's or receiver's bound. The
// tree is finished when no peer has a node and the queue is empty. A synchronisation takes one
// lock, O(peers + log queue) time for each tree, and a check of any new incumbent. Only a run on
// one thread is deterministic.

// Solves a subproblem, which has its own run, on a serial worker if `worker` is serial, and
// otherwise on a new pool of this rank's threads. `violation` is that of the subproblem's run.
void work_on_part(const Worker& worker, Run& part, std::optional<double> violation,
                  const std::function<void(Worker&)>& work);
// The same for an algorithm.
void solve_part_as(const Worker& worker, Run& part, const Algorithm& algorithm);

// Runs the algorithm on the threads that the run's options allow, and with the ranks if there are
// any. A sequential algorithm is raced: one thread and a different seed on each rank, until the
// first finishes.
void solve_in_pool(Run& run, const Algorithm& algorithm, Ranks* ranks, SyncTiming timing = {});

}  // namespace normpack::parallel
