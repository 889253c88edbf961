#pragma once

#include <cstdint>
#include <string>

#include "normpack/messenger.hpp"
#include "parallel/shared_state.hpp"

// The ranks form a star. Each of the others sends rank 0 a report and waits for an update, on a
// thread that does nothing else.
namespace normpack::parallel {

struct Ranks {
  Messenger* messenger = nullptr;
  std::uint64_t fingerprint = 0;  // of the problem
  bool is_thread_safe = true;     // all of its components
  bool has_started = false;       // if not, the other ranks must still be told that the run is over
};

// Ends the other ranks' runs when this one's could not start.
void report_failed_start(const Ranks& ranks, std::string failure);

// Rank 0's end.
class RankServer {
 public:
  // With no shared state, it only tells them that the run is over.
  RankServer(SharedState* shared, Ranks ranks)
      : shared_(shared), ranks_(ranks), active_(ranks.messenger->rank_count() - 1) {}

  // Answers the reports that have arrived, and returns the time until the next poll.
  Clock::duration poll();
  // Serves until every rank has sent its final report, and only then releases them, so that no
  // report of a later run is taken for one of this.
  void await_final_reports();

 private:
  void answer(const Messenger::Message& message);
  [[nodiscard]] Update update_for(std::size_t rank, RankReport received);

  SharedState* shared_;
  Ranks ranks_;
  std::size_t active_;
};

// The end of any other rank.
class RankClient {
 public:
  RankClient(SharedState& shared, Ranks ranks) : shared_(&shared), ranks_(ranks) {}

  // Synchronises with rank 0 if that is due, and returns the time until the next poll.
  Clock::duration poll();
  void leave(FinalReport final_report);

 private:
  SharedState* shared_;
  Ranks ranks_;
  double known_reward_ = -no_bound;  // at rank 0
  Clock::time_point last_sync_;
};

}  // namespace normpack::parallel
