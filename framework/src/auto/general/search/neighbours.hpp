#pragma once

#include <vector>

#include "auto/general/search/search_state.hpp"
#include "base/quick_random.hpp"

namespace normpack::automatic {

// Draws moves within the core: the columns whose reduced cost is near their job's best. A move puts
// a job on a machine or drops it, and may eject others from there, which are dropped, take its old
// place or go elsewhere.
class Neighbours {
 public:
  // Only a column that loses at most `most_loss` is drawn, and only a job with two such ways, or
  // one that is off them, is ejected. All must outlive it.
  Neighbours(SearchState& state, const Guide& guide, double most_loss, base::QuickRandom& random);

  [[nodiscard]] std::size_t size() const { return core_.size(); }
  // The jobs on a machine that may move.
  [[nodiscard]] std::span<const Index> movable_on(Index machine) const { return members_[machine]; }
  [[nodiscard]] Assignment random_choice() {
    return somewhere(core_[random_->below(core_.size())]);
  }

  // May be empty.
  [[nodiscard]] Move draw();
  // After each move that the state has made.
  void follow(const Move& move);

 private:
  [[nodiscard]] Assignment somewhere(Index column);
  // Takes the job off its machine, unless the move has it already, and finds it another way.
  void eject(Index job, Assignment vacated, Move& move);
  void eject_from(Index machine, Assignment vacated, Move& move);

  SearchState* state_;
  const Columns* columns_;
  base::QuickRandom* random_;
  std::vector<Index> core_;
  std::vector<Index> core_starts_{0};  // by job
  std::vector<bool> may_drop_;         // by job
  std::vector<std::vector<Index>> members_;
  std::vector<Index> places_;  // by job, in its machine's members; absent_item if it is frozen
};

// What each column, and after them each job's being unserved, loses to the job's best way.
[[nodiscard]] std::vector<double> losses_of(const Columns& columns, const Guide& guide);

}  // namespace normpack::automatic
