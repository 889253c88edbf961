#pragma once

#include "normpack/run.hpp"
#include "presolve/rules/domains.hpp"

namespace normpack::automatic {

// Rebalancing: an ordered norm of loads, where a rule keeps all but so many jobs on their machines.
// If a job that moves simply vanished, each machine would best give up its largest. At a threshold
// t, the moves then go where they lower sum (load - t)+ most, which is exact since those gains
// fall. The best t is one of the loads on the way. That bounds each Top_k, whatever else must hold.
struct Rebalancing {
  double lower_bound = 0;  // with no margin for rounding
  Solution staying = {};   // in that relaxation, for the step with the most weight
};

[[nodiscard]] bool limits_moves(const model::Model& model, const presolve::Domains& domains);
// The model must limit moves.
[[nodiscard]] Rebalancing rebalance(Run& run, const presolve::Domains& domains);

}  // namespace normpack::automatic
