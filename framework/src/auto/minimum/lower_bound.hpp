#pragma once

#include <algorithm>
#include <cmath>

#include "presolve/rules/domains.hpp"
#include "run/run_model.hpp"

// A run that minimises, in the objective's own terms.
namespace normpack::automatic {

// Infinite with no incumbent.
[[nodiscard]] inline double objective_in(const Run& run) { return 0 - run.reward(); }
[[nodiscard]] inline double lower_bound_in(const Run& run) { return 0 - run.upper_bound(); }

// For a bound that is off by no more than the rounding of a sum.
inline void raise_lower_bound(Run& run, double bound) {
  const bool is_met = objective_in(run) <= bound * (1 + 1e-14);
  run.tighten_bound(is_met ? run.reward() : -bound * (1 - 1e-13));
}

// Whether all that the rules still ask is that every job be served.
[[nodiscard]] inline bool only_serves_all(const model::Model& model,
                                          const presolve::Domains& domains) {
  return model.problem->fleet && !model.reward_floor && !domains.is_infeasible &&
         domains.open_rows.empty() && std::ranges::count(domains.is_required, false) == 0;
}

}  // namespace normpack::automatic
