#include "auto/fleet/search/plans.hpp"

#include <algorithm>
#include <memory>
#include <tuple>
#include <vector>

#include "base/bisection.hpp"

namespace normpack::automatic {
namespace {

void sort_by_density(const FleetModel& model, Plan& plan) {
  std::vector<std::tuple<double, Index, Index>> keyed;
  keyed.reserve(plan.size());
  for (const Pick pick : plan) {
    const EligibleJob& job = model.job(pick);
    keyed.emplace_back(job.size / job.reward, pick.job, pick.machine);
  }
  std::ranges::sort(keyed);
  for (std::size_t k = 0; k < plan.size(); ++k) {
    plan[k] = {.machine = std::get<2>(keyed[k]), .job = std::get<1>(keyed[k])};
  }
}

}  // namespace

Plan take_in_order(const FleetModel& model, std::span<const Pick> picks, const Stop& stop) {
  std::vector<Index> left(model.supplies().begin(), model.supplies().end());
  std::vector<double> sizes(model.machine_count());
  std::vector<std::size_t> counts(model.machine_count());
  std::vector<std::unique_ptr<SystemState>> states(model.machine_count());
  std::size_t used = 0;
  Plan plan;
  for (const Pick pick : picks) {
    const EligibleJobs& eligible = model.eligible(pick.machine);
    const EligibleJob& job = eligible.jobs[pick.job];
    std::size_t& count = counts[pick.machine];
    if (left[job.kind] == 0 || count == eligible.most_jobs ||
        (count == 0 && used == model.most_used()) ||
        sizes[pick.machine] + job.size > model.capacity(pick.machine)) {
      continue;
    }
    if (!eligible.is_uniform) {
      if (stop.requested()) break;
      std::unique_ptr<SystemState>& state = states[pick.machine];
      if (!state) state = make_state(*eligible.system);
      if (!state->can_add(job.position)) continue;
      state->add(job.position);
    }
    if (count++ == 0) ++used;
    --left[job.kind];
    sizes[pick.machine] += job.size;
    plan.push_back(pick);
  }
  return plan;
}

Plan repaired(Run& run, const FleetModel& model, Plan plan) {
  sort_by_density(model, plan);
  plan = take_in_order(model, plan, run.stop());
  const auto first = [&](std::size_t count) {
    return Plan(plan.begin(), plan.begin() + static_cast<std::ptrdiff_t>(count));
  };
  const auto fits = [&](std::size_t count) { return run.admits(model.sorted_loads(first(count))); };
  return first(base::longest_fitting(plan.size(), fits, [&] { return run.stop().requested(); }));
}

void offer_repaired(Run& run, const FleetModel& model, const Plan& plan) {
  if (model.reward(plan) <= run.reward() || run.offer(model.solution(plan))) return;
  run.offer(model.solution(repaired(run, model, plan)));
}

Plan densest_picks(const FleetModel& model) {
  Plan picks;
  picks.reserve(model.pair_count());
  for (Index machine = 0; machine < model.machine_count(); ++machine) {
    const auto jobs = static_cast<Index>(model.eligible(machine).jobs.size());
    for (Index job = 0; job < jobs; ++job) picks.push_back({machine, job});
  }
  sort_by_density(model, picks);
  return picks;
}

}  // namespace normpack::automatic
