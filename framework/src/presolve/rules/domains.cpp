#include "presolve/rules/domains.hpp"

namespace normpack::presolve {

Domains::Domains(const Problem& problem)
    : fleet(problem.fleet.get()),
      is_live(problem.sizes.size(), true),
      live_counts(fleet != nullptr ? fleet->job_ids.size() : is_live.size()),
      is_required(live_counts.size()),
      pins(takes_any_job() ? is_live.size() : 0,
           fleet != nullptr && fleet->machines.size() == 1 ? 0 : anywhere) {
  for (Index item = 0; item < is_live.size(); ++item) ++live_counts[job_of(item)];
}

Solution Domains::fixed() const {
  Solution solution;
  for (Index item = 0; item < is_live.size(); ++item) {
    if (!is_fixed(item)) continue;
    solution.items.push_back(item);
    if (fleet != nullptr) solution.machines.push_back(machine_of(item));
  }
  return solution;
}

}  // namespace normpack::presolve
