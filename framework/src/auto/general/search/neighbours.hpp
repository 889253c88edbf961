#pragma once

#include <vector>

#include "auto/general/search/search_state.hpp"
#include "base/quick_random.hpp"

namespace normpack::automatic {

// Draws moves within the core: the columns whose reduced cost is near their job's best. A move puts
// a job on a machine or drops it, and may eject others from there, which are dropped, take its old
// place or go elsewhere. If that breaks a rule, a short chain of changes tries to mend it, and
// while one is broken, some moves start from it.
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

  [[nodiscard]] std::uint64_t work() const { return work_; }  // of mending rules

  // May be empty.
  [[nodiscard]] Move draw();
  // After each move that the state has made.
  void follow(const Move& move);

 private:
  [[nodiscard]] Move draw_any();
  [[nodiscard]] Assignment somewhere(Index column);
  // Takes the job off its machine, unless the move has it already, and finds it another way.
  void eject(Index job, Assignment vacated, Move& move);
  void eject_from(Index machine, Assignment vacated, Move& move);
  // The term's item, on a machine where it counts in that part, if a few draws find one.
  [[nodiscard]] Assignment place_for(const RuleRow& row, const RuleRow::Term& term, Index part);
  // A change of one job, not yet in the move, that lowers the violation; or an empty move.
  [[nodiscard]] Move relief(RuleTotals::Violation violation, const Move& move);
  void mend_rules(Assignment vacated, Move& move);
  void make_room(Assignment from, Assignment to, Move& move);

  SearchState* state_;
  const Columns* columns_;
  base::QuickRandom* random_;
  std::vector<double> losses_;
  double most_loss_;
  std::vector<Index> core_;
  std::vector<Index> core_starts_{0};  // by job
  std::vector<bool> may_drop_;         // by job
  std::vector<std::vector<Index>> members_;
  std::vector<Index> places_;  // by job, in its machine's members; absent_item if it is frozen
  std::uint64_t work_ = 0;
};

// What each column, and after them each job's being unserved, loses to the job's best way.
[[nodiscard]] std::vector<double> losses_of(const Columns& columns, const Guide& guide);

}  // namespace normpack::automatic
