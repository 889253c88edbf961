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

void work_under_watch(Board& board, const Algorithm& algorithm, std::size_t rank, TeamPace pace,
                      const Tending& tend) {
  if (board.stop().cancelled()) board.end();
  const std::jthread watcher(keep_watch, std::ref(board), std::cref(tend));
  SolverOptions options = board.options();
  options.seed = seed_of(options.seed, rank, 0);
  try {
    Teammate leader(board, options, factor_at(algorithm.violation(), options.epsilon), pace);
    const auto* teamwork = algorithm.capability<Teamwork>();
    leader.carry_out(
        [&] { teamwork != nullptr ? teamwork->solve_as(leader) : algorithm.solve(leader.run()); });
  } catch (...) {
    board.fail(current_failure());
  }
  board.end();
}

}  // namespace

void solve_in_team(Run& run, const Algorithm& algorithm, Ranks* ranks, TeamPace pace) {
  const bool knows_teamwork = algorithm.capability<Teamwork>() != nullptr;
  if (ranks == nullptr && (!knows_teamwork || run.options().threads == 1)) {
    algorithm.solve(run);
    return;
  }

  const std::size_t rank = ranks != nullptr ? ranks->messenger->rank() : 0;
  Board board(run, rank == 0, ranks == nullptr || ranks->is_thread_safe);
  const auto work = [&](const Tending& tend) {
    // A plugin's algorithm may hold the turn that the watcher would need to verify a solution.
    const bool can_trade = ranks != nullptr && (knows_teamwork || ranks->is_thread_safe);
    const Tending doze = [] { return std::chrono::milliseconds(5); };
    work_under_watch(board, algorithm, rank, pace, can_trade ? tend : doze);
  };
  if (ranks == nullptr) {
    work({});
  } else if (rank == 0) {
    ranks->have_met = true;
    RankServer server(&board, *ranks);
    work([&] { return server.tend(); });
    server.see_off();
  } else {
    ranks->have_met = true;
    RankClient client(board, *ranks);
    work([&] { return client.tend(); });
    if (run.stop().cancelled()) run.note("a rank was interrupted, which ended the run");
    const Result own = run.result(std::nullopt);
    const bool has_finished =
        knows_teamwork ? run.closes_gap(run.upper_bound()) : !run.stop().requested();
    client.leave({has_finished || run.stop().cancelled(), own.counts, own.notes, board.failure()});
  }
  if (const std::optional<std::string> failure = board.failure()) throw RunError(*failure);
}

}  // namespace normpack
