#include "presolve/fleet/pairs.hpp"

#include <algorithm>

#include "normpack/reward_shapes.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/fleet/fastest.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::presolve {
namespace {

void bound_by_best_pairs(Run& run, const Pairs& pairs) {
  CompensatedSum total;
  for (std::size_t job = 0; job < pairs.job_pairs.size(); ++job) total.add(pairs.best_reward(job));
  run.tighten_bound(total.value());
  if (pairs.all.empty()) return;
  require_comparable(total.value(), std::ranges::max(pairs.all, {}, &Pair::size).size);
}

}  // namespace

double Pairs::best_reward(std::size_t job) const {
  double best = 0;
  for (const Index number : job_pairs[job]) best = std::max(best, all[number].reward);
  return best;
}

Solution Pairs::solution(std::span<const Index> numbers) const {
  Solution chosen;
  chosen.items.reserve(numbers.size());
  chosen.machines.reserve(numbers.size());
  for (const Index number : numbers) {
    chosen.items.push_back(all[number].item);
    chosen.machines.push_back(all[number].machine);
  }
  return chosen;
}

std::vector<Index> Pairs::numbers(const Solution& solution) const {
  std::vector<Index> found;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const std::span<const Pair> own = on(solution.machines[k]);
    const auto pair = std::ranges::lower_bound(own, solution.items[k], {}, &Pair::item);
    if (pair == own.end() || pair->item != solution.items[k]) continue;
    found.push_back(number_of(*pair));
  }
  return found;
}

Pairs find_pairs(Run& run) { return find_pairs(run, FleetFixings(run)); }

Pairs find_pairs(Run& run, const FleetFixings& fixings) {
  const Problem& problem = run.problem();
  const Fleet& fleet = *problem.fleet;
  const std::vector<Index> useful = machines_worth_using(fleet);

  Pairs pairs;
  pairs.job_pairs.resize(fleet.job_ids.size());
  pairs.machine_starts = {0};
  pairs.all.reserve(problem.sizes.size() * (fleet.takes_any_job ? useful.size() : 1));
  for (Index i = 0; i < fleet.machines.size(); ++i) {
    const Machine& machine = fleet.machines[i];
    const std::size_t count = fleet.takes_any_job ? problem.sizes.size() : machine.options.size();
    bool is_useful = fleet.most_used > 0 && std::ranges::binary_search(useful, i);
    if (is_useful && fleet.takes_any_job && run.stop().requested()) is_useful = false;
    for (Index position = 0; position < count && is_useful; ++position) {
      const Index item = fleet.takes_any_job ? position : machine.options[position];
      if (!fixings.is_free(item, i)) continue;
      if (machine.system && !machine.system->is_independent({&position, 1})) continue;
      pairs.job_pairs[fleet.job_of(item)].push_back(static_cast<Index>(pairs.all.size()));
      pairs.all.push_back({.item = item,
                           .job = fleet.job_of(item),
                           .machine = i,
                           .position = position,
                           .size = fixings.sizes()[item],
                           .reward = fixings.rewards()[item]});
    }
    pairs.machine_starts.push_back(pairs.all.size());
  }
  if (!fleet.takes_any_job || !run.stop().requested()) bound_by_best_pairs(run, pairs);
  return pairs;
}

}  // namespace normpack::presolve
