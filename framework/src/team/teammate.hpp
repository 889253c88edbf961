#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>

#include "normpack/run.hpp"
#include "team/messages.hpp"
#include "team/shared_tree.hpp"

namespace normpack {

class Board;

struct TeamPace {
  // Most small problems end sooner, on one thread, and so repeat exactly.
  Clock::duration before_helpers = std::chrono::milliseconds(10);
  Clock::duration between_trades = std::chrono::microseconds(200);
  Clock::duration longest_wait = std::chrono::milliseconds(1);
};

// What each teammate needs, or could use.
struct Outfit {
  std::size_t bytes = 0;
  std::size_t threads = 1;              // more serve it in `side_by_side`
  bool waits_for_a_tree = false;        // helpers are of no use until the leader trades in one
  bool leader_borrows_threads = false;  // in `side_by_side`, all that no helper is using
  bool waits_for_a_call = false;        // helpers start only at `call_helpers`
};

// Where a tree is narrow, one teammate seeks solutions while the next goes on with the bound.
enum class Leaning : std::uint8_t { none, solutions, bound };

// One thread's place in a team. Its run is its own, and passes each better solution and bound on
// to the board at once; it hears of the others' only when it trades.
class Teammate {
 public:
  Teammate(Board& board, const SolverOptions& options, std::optional<double> violation,
           TeamPace pace);
  Teammate(const Teammate&) = delete;
  Teammate& operator=(const Teammate&) = delete;
  ~Teammate() = default;

  [[nodiscard]] Run& run() { return run_; }
  [[nodiscard]] std::size_t threads() const { return threads_; }  // its share of the team's
  [[nodiscard]] bool is_helper() const { return is_helper_; }
  [[nodiscard]] Leaning leaning() const { return leaning_; }
  [[nodiscard]] const TeamPace& pace() const { return pace_; }

  // Does the work, and hands in what the run has found and counted. A failure goes to the board.
  void carry_out(const std::function<void()>& work);
  // Does the work on as many threads as the options and the memory allow, each as a new teammate
  // with a seed of its own. The team's work ends when this thread's does.
  void with_helpers(Outfit outfit, const std::function<void(Teammate&)>& work);

  // The leader then keeps only its own share of the threads.
  void call_helpers();
  // True once after that: they will want a node, though the board does not know of them yet.
  [[nodiscard]] bool take_note_of_call() { return std::exchange(has_called_, false); }

  // Takes the team's best solution and bound, unless it has just done so.
  void catch_up();
  [[nodiscard]] bool claim_root(std::uint64_t tree);
  // Catches up too.
  [[nodiscard]] TreeNews trade(TreeReport report);
  // For a moment, or until there may be a node.
  void wait();
  // Cancels the runs of all teammates on this rank.
  void end_team();

 private:
  [[nodiscard]] Report report();
  void post_work();
  News exchange(Report own);

  Board* board_;
  Trader trader_;
  std::optional<double> violation_;
  TeamPace pace_;
  std::size_t threads_ = 1;
  bool is_helper_ = false;
  bool has_called_ = false;
  Leaning leaning_ = Leaning::none;
  double posted_reward_ = 0;
  std::uint64_t posted_work_ = 0;
  bool is_hearing_ = false;
  Clock::time_point next_trade_;
  std::function<void()> on_trade_;
  std::function<void()> on_call_;
  Run run_;
};

// The capability of an algorithm that divides its work among a team.
class Teamwork {
 public:
  static constexpr std::string_view capability_name = "teamwork";

  virtual ~Teamwork() = default;
  virtual void solve_as(Teammate& teammate) const = 0;
};

// For code that also runs with no team, where the teammate is null.
using SharedWork = std::function<void(Run&, Teammate*)>;
void share_work(Run& run, Teammate* teammate, Outfit outfit, const SharedWork& work);

inline void catch_up(Teammate* teammate) {
  if (teammate != nullptr) teammate->catch_up();
}

[[nodiscard]] inline Leaning leaning_of(const Teammate* teammate) {
  return teammate != nullptr ? teammate->leaning() : Leaning::none;
}

[[nodiscard]] inline std::size_t threads_of(const Teammate* teammate) {
  return teammate != nullptr ? teammate->threads() : 1;
}

// Far from the seeds of the others, since searches count upwards from theirs.
[[nodiscard]] inline std::uint64_t seed_of(std::uint64_t seed, std::size_t rank,
                                           std::size_t thread) {
  return seed + (0x9E3779B97F4A7C15ULL * ((rank << 16U) + thread));
}

}  // namespace normpack
