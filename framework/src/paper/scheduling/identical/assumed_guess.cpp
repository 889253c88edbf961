#include "paper/scheduling/identical/assumed_guess.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace normpack::paper::ptas {
namespace {

// Works and machines, least work first.
using WorkOrder = std::set<std::pair<double, std::size_t>>;

// One pass over all jobs. Says whether any moved.
bool move_jobs_to_least_loaded(const SchedulingInstance& instance, Schedule& schedule) {
  std::vector<double> works = instance.works(schedule);
  WorkOrder order;
  for (std::size_t i = 0; i < works.size(); ++i) order.emplace(works[i], i);
  const auto add_work = [&](std::size_t machine, double work) {
    order.erase({works[machine], machine});
    works[machine] += work;
    order.emplace(works[machine], machine);
  };

  bool has_moved = false;
  for (std::size_t i = 0; i < schedule.size(); ++i) {
    Bin own = std::exchange(schedule[i], {});
    std::ranges::sort(own);
    for (const Index rank : own) {
      const auto [least, target] = *order.begin();
      const double size = instance.jobs.sizes[rank];
      // The margin keeps rounding errors from moving a job to and fro.
      const bool evens = least + size < works[i] * (1 - 1e-12);
      schedule[evens ? target : i].push_back(rank);
      if (!evens) continue;
      add_work(target, size);
      add_work(i, -size);
      has_moved = true;
    }
  }
  return has_moved;
}

// Takes the machines of the jobs that are larger than the least load out of the schedule.
std::size_t remove_lone_jobs(const SchedulingInstance& instance, Schedule& schedule) {
  const double least = std::ranges::min(instance.works(schedule));
  const std::vector<Index> machine_of = machine_of_each_job(instance, schedule);
  std::vector<Index> ranks = jobs_in(schedule);
  std::ranges::sort(ranks);
  const auto is_lone = [&](Index rank) {
    return instance.jobs.sizes[rank] > least && schedule[machine_of[rank]].size() == 1;
  };
  const auto first_shared = std::ranges::find_if_not(ranks, is_lone);
  return std::erase_if(schedule, [&](const Bin& bin) {
    return !bin.empty() && (first_shared == ranks.end() || bin[0] < *first_shared);
  });
}

}  // namespace

void even_out(const SchedulingInstance& instance, Schedule& schedule, const Stop& stop) {
  for (bool has_moved = true; has_moved;) {
    has_moved = move_jobs_to_least_loaded(instance, schedule) && !stop.requested();
  }
}

IdenticalGuess assumed_guess(const SchedulingInstance& instance, const Schedule& optimum,
                             const BucketCounts& counts, const Stop& stop) {
  Schedule even = with_smallest_jobs(instance, optimum, counts);
  even_out(instance, even, stop);
  IdenticalGuess guess{.counts = counts, .lone_jobs = remove_lone_jobs(instance, even)};

  const SharedMachines shared = set_lone_jobs_apart(instance, guess);
  std::vector<Index> machine_of = machine_of_each_job(instance, even);
  if (shared.is_dense) {
    guess.uses = assumed_uses(large_jobs(instance, shared), 0, machine_of);
    return guess;
  }
  for (const Index rank : richest_jobs(instance, shared)) {
    guess.fixed_machines.push_back(machine_of[rank]);
  }
  return guess;
}

}  // namespace normpack::paper::ptas
