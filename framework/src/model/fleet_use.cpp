#include "normpack/problem.hpp"

namespace normpack {

FleetUse fleet_use(const Problem& problem, const Solution& solution) {
  const Fleet& fleet = *problem.fleet;
  FleetUse use{.loads = loads_of(problem, solution),
               .counts = std::vector<std::size_t>(fleet.machines.size()),
               .left_out = {}};
  for (const Index machine : solution.machines) ++use.counts[machine];
  std::vector<bool> is_served(fleet.job_ids.size());
  for (const Index item : solution.items) is_served[fleet.job_of(item)] = true;
  for (Index job = 0; job < is_served.size(); ++job) {
    if (!is_served[job]) use.left_out.push_back(job);
  }
  return use;
}

}  // namespace normpack
