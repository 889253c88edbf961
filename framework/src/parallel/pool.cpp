#include "parallel/pool.hpp"

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

#include "base/failure.hpp"
#include "normpack/errors.hpp"
#include "run/run_model.hpp"

namespace normpack::parallel {
namespace {

// The work of a pool's first thread.
struct Lead {
  std::optional<double> violation;  // that of the run
  SyncTiming timing;
  std::function<void(Worker&)> work;
};

using Poll = std::function<Clock::duration()>;

// Forwards the caller's cancel to the workers, and polls the link to the other ranks.
void monitor(const std::stop_token& finished, SharedState& shared, const Poll& poll) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any wake;
  try {
    while (!finished.stop_requested()) {
      if (shared.stop().cancelled()) shared.end();
      wake.wait_for(lock, finished, poll(), [] { return false; });
    }
  } catch (...) {
    shared.fail(base::current_failure());
  }
}

Clock::duration no_ranks_to_poll() { return std::chrono::milliseconds(5); }

void work_monitored(SharedState& shared, const Lead& lead, std::size_t rank, const Poll& poll) {
  if (shared.stop().cancelled()) shared.end();
  const std::jthread monitor_thread(monitor, std::ref(shared), std::cref(poll));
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
  work_monitored(shared, lead, 0, no_ranks_to_poll);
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
  // A plugin that is not thread-safe may hold the lock that the monitor needs to verify a solution.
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
  const auto work = [&](const Poll& poll) {
    work_monitored(shared, lead, rank, can_sync ? poll : no_ranks_to_poll);
  };
  ranks->has_started = true;
  if (rank == 0) {
    RankServer server(&shared, *ranks);
    work([&] { return server.poll(); });
    server.await_final_reports();
  } else {
    RankClient client(shared, *ranks);
    work([&] { return client.poll(); });
    if (run.stop().cancelled()) run.note("a rank was interrupted, which ended the run");
    const Result own = run.result(std::nullopt);
    const bool has_finished =
        seeks_gap ? run.closes_gap(run.upper_bound()) : !run.stop().requested();
    const Solution* miss = run::has_incumbent(run) ? nullptr : run::near_miss(run);
    client.leave({has_finished || run.stop().cancelled(), own.counts, own.notes, shared.failure(),
                  run.work_left() == 0, miss != nullptr ? *miss : Solution()});
  }
  throw_if_failed(shared);
}

}  // namespace normpack::parallel
