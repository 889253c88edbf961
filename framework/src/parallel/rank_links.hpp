#pragma once

#include <cstdint>
#include <string>

#include "normpack/messenger.hpp"
#include "parallel/shared_state.hpp"

// The ranks form a star. Each of the others sends rank 0 a report and waits for its news, from a
// thread that does nothing else.
namespace normpack::parallel {

struct Ranks {
  Messenger* messenger = nullptr;
  std::uint64_t fingerprint = 0;  // of the problem
  bool is_thread_safe = true;     // all of its components
  bool have_met = false;          // in this run; if not, they are still to be told that it is over
};

// For a rank whose run could not start.
void excuse(const Ranks& ranks, std::string failure);

// Rank 0's end.
class RankServer {
 public:
  // With no shared state, it only tells them that the run is over.
  RankServer(SharedState* shared, Ranks ranks)
      : shared_(shared), ranks_(ranks), present_(ranks.messenger->rank_count() - 1) {}

  // Answers the reports that have arrived, and returns the time until it should look again.
  Clock::duration tend();
  // Goes on until every rank has said farewell. Only then may they go, so that no report of a
  // later run is taken for one of this.
  void see_off();

 private:
  void answer(const Messenger::Message& message);
  [[nodiscard]] Update update_for(std::size_t rank, RankReport received);

  SharedState* shared_;
  Ranks ranks_;
  std::size_t present_;
};

// The end of any other rank.
class RankClient {
 public:
  RankClient(SharedState& shared, Ranks ranks) : shared_(&shared), ranks_(ranks) {}

  // Trades once, and returns the time until it should again.
  Clock::duration tend();
  void leave(FinalReport final_report);

 private:
  SharedState* shared_;
  Ranks ranks_;
  double known_reward_ = 0;  // at rank 0
  Clock::time_point last_sync_;
};

}  // namespace normpack::parallel
