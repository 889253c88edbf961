#pragma once

#include <cstdint>

#include "auto/general/search/greedy.hpp"

namespace normpack::automatic {

struct PenaltyPlan {
  double first_temperature = 0;  // as a share of a chosen job's mean reward
  double last_temperature = 0;
  double first_credit = 0;  // the share of its price that a unit of slack earns
  double last_credit = 0;
  double least_weight = 1;          // of a constraint's whole use, in rewards
  bool follows_thresholds = false;  // takes them from the solution as it goes
  bool swaps_machines = false;
  std::uint64_t work = 0;
};

// Simulated annealing on  reward - credit x prices - penalty.  The credit lets slack wander until
// it meets other slack, and fades as the run cools. A constraint that stays broken gains weight, as
// in Feasibility Jump. Where used machines are limited, some moves close one and open another.
// Offers the best feasible solution that it meets.
void anneal(Run& run, SearchState& state, const Guide& guide, const PenaltyPlan& plan,
            base::QuickRandom& random);

}  // namespace normpack::automatic
