#include "paper/scheduling/steps/scheduling_instance.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>
#include <utility>

#include "base/indices.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "paper/search/guess_search.hpp"
#include "presolve/fleet/fastest.hpp"

namespace normpack::paper::ptas {
double SchedulingInstance::work(std::span<const Index> ranks) const {
  CompensatedSum total;
  for (const Index rank : ranks) total.add(jobs.sizes[rank]);
  return total.value();
}

std::vector<double> SchedulingInstance::works(const Schedule& schedule) const {
  std::vector<double> found;
  found.reserve(schedule.size());
  for (const Bin& bin : schedule) found.push_back(work(bin));
  return found;
}

bool SchedulingInstance::fits(Run& run, std::vector<double> works) const {
  for (std::size_t i = 0; i < works.size(); ++i) works[i] /= speeds[i];
  std::erase(works, 0);
  std::ranges::sort(works, std::greater{});
  return (works.empty() || std::isfinite(works.front())) && run.admits(works);
}

Solution SchedulingInstance::solution_of(const Schedule& schedule) const {
  Solution solution = weightless;
  for (std::size_t i = 0; i < schedule.size(); ++i) {
    for (const Index rank : schedule[i]) {
      solution.items.push_back(jobs.items[rank]);
      solution.machines.push_back(machines[i]);
    }
  }
  return solution;
}

Schedule SchedulingInstance::schedule_of(const Solution& solution) const {
  if (solution.items.empty()) return Schedule(machines.size());
  std::vector<Index> machine_of_item(std::size_t{1} + std::ranges::max(solution.items));
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    machine_of_item[solution.items[k]] = solution.machines[k];
  }
  Schedule schedule(std::size_t{1} + std::ranges::max(solution.machines));
  for (const Index rank : jobs.ranks(solution)) {
    schedule[machine_of_item[jobs.items[rank]]].push_back(rank);
  }
  put_most_work_first(*this, schedule);
  schedule.resize(machines.size());
  return schedule;
}

std::optional<SchedulingInstance> prepare_instance(Run& run, std::uint64_t precision) {
  const Problem& problem = run.problem();
  const presolve::FleetFixings fixings(run);
  const std::span<const double> rewards = fixings.rewards();
  std::vector<Index> machines = presolve::fastest_usable(*problem.fleet);
  std::vector<double> speeds;
  speeds.reserve(machines.size());
  for (const Index i : machines) speeds.push_back(problem.fleet->machines[i].speed);

  std::vector<Index> items = fixings.free_jobs(machines);
  std::ranges::sort(items, {}, [&](Index item) {  // the order of Candidates
    return std::tuple(-problem.sizes[item], -rewards[item], item);
  });
  presolve::Candidates jobs;
  Solution weightless;
  for (const Index item : items) {
    if (problem.sizes[item] == 0) {
      weightless.items.push_back(item);
      weightless.machines.push_back(machines[0]);
    } else {
      jobs.items.push_back(item);
      jobs.sizes.push_back(problem.sizes[item]);
      jobs.rewards.push_back(rewards[item]);
    }
  }
  offer_unguessed(run, weightless, items.empty() ? "no job both earns and fits" : "jobs of size 0");
  run.tighten_bound(problem.reward->value(items));
  if (jobs.count() == 0) return std::nullopt;

  RewardBuckets buckets(jobs, precision);
  return SchedulingInstance{.jobs = std::move(jobs),
                            .buckets = std::move(buckets),
                            .machines = std::move(machines),
                            .speeds = std::move(speeds),
                            .weightless = std::move(weightless)};
}

void put_most_work_first(const SchedulingInstance& instance, Schedule& schedule) {
  const auto negated_work = [&](const Bin& bin) { return -instance.work(bin); };
  Schedule sorted;
  sorted.reserve(schedule.size());
  for (const Index i : bins_by(schedule, negated_work)) sorted.push_back(std::move(schedule[i]));
  schedule = std::move(sorted);
}

std::vector<Index> bins_by(const Schedule& bins, const std::function<double(const Bin&)>& key) {
  std::vector<double> keys(bins.size());
  std::ranges::transform(bins, keys.begin(), key);
  std::vector<Index> order = base::indices_below(bins.size());
  std::ranges::sort(order, {}, [&](Index i) { return std::pair(keys[i], i); });
  return order;
}

std::vector<Index> jobs_in(const Schedule& schedule) {
  std::vector<Index> ranks;
  for (const Bin& bin : schedule) ranks.insert(ranks.end(), bin.begin(), bin.end());
  return ranks;
}

std::vector<Index> machine_of_each_job(const SchedulingInstance& instance,
                                       const Schedule& schedule) {
  std::vector<Index> machine_of(instance.jobs.count());
  for (Index i = 0; i < schedule.size(); ++i) {
    for (const Index rank : schedule[i]) machine_of[rank] = i;
  }
  return machine_of;
}

Schedule with_smallest_jobs(const SchedulingInstance& instance, const Schedule& model,
                            const BucketCounts& counts) {
  const std::vector<Index> machine_of = machine_of_each_job(instance, model);
  const std::vector<std::vector<Index>> replaced = instance.buckets.split(jobs_in(model));
  Schedule schedule(model.size());
  for (std::size_t bucket = 0; bucket < counts.size(); ++bucket) {
    for (std::size_t k = 0; k < counts[bucket]; ++k) {
      schedule[machine_of[replaced[bucket][k]]].push_back(instance.buckets[bucket].ranks[k]);
    }
  }
  return schedule;
}

}  // namespace normpack::paper::ptas
