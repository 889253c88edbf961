#pragma once

#include <memory>
#include <vector>

#include "auto/general/search/objective_costs.hpp"
#include "auto/general/search/rule_totals.hpp"
#include "auto/general/search/usage.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::automatic {

// A solution that changes by moves. It always satisfies the systems and the oracle norms, and may
// break the other budgets and the rules. Pricing a move is separate from making it.
class SearchState {
 public:
  // Empty. All three must outlive it.
  SearchState(const Problem& problem, const Constraints& constraints, const Columns& columns);

  [[nodiscard]] const Columns& columns() const { return *columns_; }
  [[nodiscard]] Usage& usage() { return usage_; }
  [[nodiscard]] RuleTotals& rules() { return rules_; }
  [[nodiscard]] bool is_feasible() const { return usage_.is_feasible() && rules_.is_feasible(); }
  [[nodiscard]] std::span<const Assignment> choices() const { return choices_; }  // by job
  [[nodiscard]] Index job_of(Assignment choice) const { return columns_->all[choice.column].job; }
  [[nodiscard]] ObjectiveCosts& objective() { return objective_; }
  [[nodiscard]] bool minimises() const { return minimises_; }
  // If the model minimises, this is minus the objective, and may take a pass over the entries.
  [[nodiscard]] double reward();
  [[nodiscard]] bool has_systems() const { return has_systems_; }
  [[nodiscard]] std::uint64_t work() const {
    return usage_.work() + rules_.work() + objective_.work() + work_;
  }

  // If the model minimises, of the estimate.
  [[nodiscard]] double reward_change(const Move& move);
  // Some number above `most` if the change is.
  [[nodiscard]] double penalty_change(const Move& move, double most) {
    const double own = rules_.penalty_change(move);
    return own > most && usage_.is_feasible() ? own : own + usage_.penalty_change(move, most - own);
  }
  // Whether the choice raises no budget's excess, leaving aside the systems and the oracles.
  [[nodiscard]] bool has_room_for(Assignment choice) {
    return usage_.penalty_change(Move::exchange({}, choice), 0) <= 0;
  }
  // A job that keeps the choice out of its system even once the move's removals are made, picked by
  // `draw`; absent_item if there is none.
  [[nodiscard]] Index blocker(Assignment choice, const Move& move, Index draw);
  // False, and no change, if a system or an oracle refuses the move.
  bool make(const Move& move);
  // Takes back the last move that stands.
  void undo(const Move& move);

  // Makes those of the solution's choices that have a column.
  void load(const Solution& solution);
  [[nodiscard]] Solution solution(std::span<const Assignment> choices) const;

 private:
  [[nodiscard]] Index item_of(Assignment choice) const { return columns_->all[choice.column].item; }
  // Null if the choice is in none.
  [[nodiscard]] SystemState* system_of(Assignment choice);
  [[nodiscard]] Index element_of(Assignment choice) const;
  [[nodiscard]] bool change_systems(const Move& move);
  double change_reward(const Move& move);
  void record(const Move& move);

  const Problem* problem_;
  const Columns* columns_;
  Usage usage_;
  RuleTotals rules_;
  ObjectiveCosts objective_;
  bool minimises_;
  std::vector<Assignment> choices_;
  double reward_ = 0;
  std::unique_ptr<RewardState> reward_state_;  // unless the reward is additive
  std::uint64_t reward_work_ = 0;
  bool has_systems_ = false;
  std::vector<std::unique_ptr<SystemState>> systems_;  // by machine, made when first needed
  std::vector<Index> sizes_;                           // by machine: its choices
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
