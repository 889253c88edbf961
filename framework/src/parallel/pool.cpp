#include "parallel/pool.hpp"

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

#include "base/failure.hpp"
#include "normpack/errors.hpp"

namespace normpack::parallel {
namespace {

// The work of a pool's first thread.
struct Lead {
  std::optional<double> violation;  // that of the run
  SyncTiming timing;
  std::function<void(Worker&)> work;
};

using Tending = std::function<Clock::duration()>;

// Passes the caller's cancel on to the workers, and tends the link to the other ranks.
void keep_watch(const std::stop_token& relieved, SharedState& shared, const Tending& tend) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any wake;
  try {
    while (!relieved.stop_requested()) {
      if (shared.stop().cancelled()) shared.end();
      wake.wait_for(lock, relieved, tend(), [] { return false; });
    }
  } catch (...) {
    shared.fail(base::current_failure());
  }
}

Clock::duration doze() { return std::chrono::milliseconds(5); }

void work_under_watch(SharedState& shared, const Lead& lead, std::size_t rank,
                      const Tending& tend) {
  if (shared.stop().cancelled()) shared.end();
  const std::jthread watcher(keep_watch, std::ref(shared), std::cref(tend));
  SolverOptions options = shared.options();
  options.seed = seed_of(options.seed, rank, 0);
  try {
    Worker leader(shared, options, lead.violation, lead.timing);
    leader.carry_out([&] {
      leader.catch_up();
      lead.work(leader);
    });
  } catch (...) {
    shared.fail(base::current_failure());
  }
  shared.end();
}

void throw_if_failed(SharedState& shared) {
  if (const std::optional<std::string> failure = shared.failure()) throw RunError(*failure);
}

void lead_threads(Run& run, const Lead& lead) {
  SharedState shared(run);
  work_under_watch(shared, lead, 0, doze);
  throw_if_failed(shared);
}

}  // namespace

void work_on_part(const Worker& worker, Run& part, std::optional<double> violation,
                  const std::function<void(Worker&)>& work) {
  if (worker.is_serial()) {
    Worker serial(part);
    work(serial);
  } else {
    lead_threads(part, {.violation = violation, .timing = worker.timing(), .work = work});
  }
}

void solve_part_as(const Worker& worker, Run& part, const Algorithm& algorithm) {
  worker.is_serial() ? algorithm.solve(part)
                     : solve_in_pool(part, algorithm, nullptr, worker.timing());
}

void solve_in_pool(Run& run, const Algorithm& algorithm, Ranks* ranks, SyncTiming timing) {
  const auto* parallel_form = algorithm.capability<RunsInParallel>();
  // An algorithm with a factor is run for its proof, and decides for itself when to end.
  const bool seeks_gap = parallel_form != nullptr && !algorithm.factor();
  // A plugin's algorithm or oracle may hold the turn that the watcher needs to verify a solution.
  const bool can_sync = ranks == nullptr || ranks->is_thread_safe || seeks_gap;
  if (!can_sync) parallel_form = nullptr;
  if (ranks == nullptr && (parallel_form == nullptr || run.options().threads == 1)) {
    algorithm.solve(run);
    return;
  }
  const Lead lead{.violation = factor_at(algorithm.violation(), run.options().epsilon),
                  .timing = timing,
                  .work = [&](Worker& leader) {
                    parallel_form != nullptr ? parallel_form->solve_as(leader)
                                             : algorithm.solve(leader.run());
                  }};
  if (ranks == nullptr) {
    lead_threads(run, lead);
    return;
  }

  const std::size_t rank = ranks->messenger->rank();
  SharedState shared(run, {rank, ranks->messenger->rank_count()}, ranks->is_thread_safe);
  const auto work = [&](const Tending& tend) {
    work_under_watch(shared, lead, rank, can_sync ? tend : doze);
  };
  ranks->have_met = true;
  if (rank == 0) {
    RankServer server(&shared, *ranks);
    work([&] { return server.tend(); });
    server.see_off();
  } else {
    RankClient client(shared, *ranks);
    work([&] { return client.tend(); });
    if (run.stop().cancelled()) run.note("a rank was interrupted, which ended the run");
    const Result own = run.result(std::nullopt);
    const bool has_finished =
        seeks_gap ? run.closes_gap(run.upper_bound()) : !run.stop().requested();
    client.leave({has_finished || run.stop().cancelled(), own.counts, own.notes, shared.failure()});
  }
  throw_if_failed(shared);
}

}  // namespace normpack::parallel
