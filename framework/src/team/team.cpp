#include "team/team.hpp"

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

#include "normpack/errors.hpp"
#include "run/failure.hpp"

namespace normpack {
namespace {

using Tending = std::function<Clock::duration()>;

// Passes the caller's cancel on to the teammates, and tends the link to the other ranks.
void keep_watch(const std::stop_token& relieved, Board& board, const Tending& tend) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any wake;
  try {
    while (!relieved.stop_requested()) {
      if (board.stop().cancelled()) board.end();
      wake.wait_for(lock, relieved, tend(), [] { return false; });
    }
  } catch (...) {
    board.fail(current_failure());
  }
}

Clock::duration doze() { return std::chrono::milliseconds(5); }

void work_under_watch(Board& board, const Lead& lead, std::size_t rank, const Tending& tend) {
  if (board.stop().cancelled()) board.end();
  const std::jthread watcher(keep_watch, std::ref(board), std::cref(tend));
  SolverOptions options = board.options();
  options.seed = seed_of(options.seed, rank, 0);
  try {
    Teammate leader(board, options, lead.violation, lead.pace);
    leader.carry_out([&] {
      leader.catch_up();
      lead.work(leader);
    });
  } catch (...) {
    board.fail(current_failure());
  }
  board.end();
}

void throw_if_failed(Board& board) {
  if (const std::optional<std::string> failure = board.failure()) throw RunError(*failure);
}

}  // namespace

void lead_threads(Run& run, const Lead& lead) {
  Board board(run);
  work_under_watch(board, lead, 0, doze);
  throw_if_failed(board);
}

void solve_in_team(Run& run, const Algorithm& algorithm, Ranks* ranks, TeamPace pace) {
  const auto* teamwork = algorithm.capability<Teamwork>();
  // An algorithm with a factor is run for its proof, and decides for itself when to end.
  const bool seeks_gap = teamwork != nullptr && !algorithm.factor();
  // A plugin's algorithm or oracle may hold the turn that the watcher needs to verify a solution.
  const bool can_trade = ranks == nullptr || ranks->is_thread_safe || seeks_gap;
  if (!can_trade) teamwork = nullptr;
  if (ranks == nullptr && (teamwork == nullptr || run.options().threads == 1)) {
    algorithm.solve(run);
    return;
  }
  const Lead lead{.violation = factor_at(algorithm.violation(), run.options().epsilon),
                  .pace = pace,
                  .work = [&](Teammate& leader) {
                    teamwork != nullptr ? teamwork->solve_as(leader)
                                        : algorithm.solve(leader.run());
                  }};
  if (ranks == nullptr) {
    lead_threads(run, lead);
    return;
  }

  const std::size_t rank = ranks->messenger->rank();
  Board board(run, {rank, ranks->messenger->rank_count()}, ranks->is_thread_safe);
  const auto work = [&](const Tending& tend) {
    work_under_watch(board, lead, rank, can_trade ? tend : doze);
  };
  ranks->have_met = true;
  if (rank == 0) {
    RankServer server(&board, *ranks);
    work([&] { return server.tend(); });
    server.see_off();
  } else {
    RankClient client(board, *ranks);
    work([&] { return client.tend(); });
    if (run.stop().cancelled()) run.note("a rank was interrupted, which ended the run");
    const Result own = run.result(std::nullopt);
    const bool has_finished =
        seeks_gap ? run.closes_gap(run.upper_bound()) : !run.stop().requested();
    client.leave({has_finished || run.stop().cancelled(), own.counts, own.notes, board.failure()});
  }
  throw_if_failed(board);
}

}  // namespace normpack
