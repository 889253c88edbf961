#pragma once

#include "auto/general/search/search_state.hpp"
#include "base/quick_random.hpp"

namespace normpack::automatic {

// With no relaxation yet: each vector's mean size has a price of 1, and no column a value.
[[nodiscard]] Guide plain_guide(const Constraints& constraints, const Columns& columns);

// Priced packing. Jobs go in the order of their values in the relaxation and then of their reduced
// cost per price, and those that it takes whole go dearest first. Each tries the columns that the
// relaxation uses, on the machine that it leaves the most evenly filled in all resources.
// While a rule is broken, the jobs that help it go first.
class Greedy {
 public:
  // All must outlive it.
  Greedy(Run& run, SearchState& state, const Guide& guide, base::QuickRandom& random);

  // From an empty state, to one that asks its oracles and has thresholds.
  void construct();
  // Drops the jobs that relieve a broken constraint, the last in the order first.
  void repair();
  // Adds what fits, and returns the choices that it made.
  std::vector<Assignment> fill();
  // A choice for an unserved job that has room, if the machines that it tries have one.
  [[nodiscard]] Assignment find_room(Index job, Index barred_machine = absent_item);

 private:
  struct Fit {
    Assignment choice = {};
    double penalty = 0;      // of the rules
    double cost = HUGE_VAL;  // to the objective
    double crowding = HUGE_VAL;
  };

  void try_machine(Assignment choice, Fit& best);
  void try_pool(Index column, std::size_t most_machines, Fit& best);
  // Among the machines that rules name for it.
  [[nodiscard]] Fit best_named_fit(Index job);
  [[nodiscard]] Fit best_fit(Index job);
  void add_on_named_machines(std::vector<Assignment>& made);
  void add_in_order(bool only_for_rules, std::vector<Assignment>& made);

  Run* run_;
  SearchState* state_;
  const Guide* guide_;
  base::QuickRandom* random_;
  std::vector<Index> order_;  // of the jobs
  std::vector<Index> ranked_;
  Index barred_ = absent_item;
};

// Offers the choices, or else as many of the first ones as are feasible. Returns how many.
std::size_t offer_prefix(Run& run, const SearchState& state, std::span<const Assignment> choices);

}  // namespace normpack::automatic
