#include "paper/scheduling/identical/completion.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "paper/buckets/knapsack_ptas.hpp"
#include "paper/scheduling/identical/water_filling.hpp"
#include "paper/scheduling/steps/extra_machines.hpp"

namespace normpack::paper::ptas {
namespace {

bool are_dense(std::size_t machines, std::uint64_t precision) {
  return machines > 2 * precision * precision;
}

bool is_large(const SchedulingInstance& instance, const SharedMachines& shared, Index rank) {
  return instance.jobs.sizes[rank] >=
         shared.average_work / static_cast<double>(instance.precision());
}

struct FixedJobs {
  Schedule bins;
  std::vector<Index> others;  // largest first
};

FixedJobs fix_richest_jobs(const SchedulingInstance& instance, const SharedMachines& shared,
                           std::span<const std::size_t> machines) {
  FixedJobs fixed{.bins = Schedule(shared.count), .others = shared.jobs};
  const std::vector<Index> richest = richest_jobs(instance, shared);
  std::vector<bool> is_fixed(instance.jobs.count());
  for (std::size_t k = 0; k < machines.size(); ++k) {
    fixed.bins[machines[k]].push_back(richest[k]);
    is_fixed[richest[k]] = true;
  }
  std::erase_if(fixed.others, [&](Index rank) { return is_fixed[rank]; });
  return fixed;
}

// Each machine loses at most one job to rounding, and that earns no more than any of the 1 / e
// fixed jobs per machine. So 1 - e of the reward stays.
Completed complete_sparse(const SchedulingInstance& instance, const SharedMachines& shared,
                          std::span<const std::size_t> fixed_machines) {
  auto [bins, others] = fix_richest_jobs(instance, shared, fixed_machines);
  if (others.empty()) {
    return {std::move(bins), "sparse case; the guess is in effect the whole solution"};
  }
  fill_to_level(instance, others, bins);
  return {std::move(bins), "sparse case with rounding"};
}

std::string dense_branch(const LargeJobs& large) {
  if (large.set_aside.empty()) return "dense case";
  return large.set_aside.size() == large.by_size.set_aside.size()
             ? "dense case with size shifting"
             : "dense case with size and reward shifting";
}

// At most 7 e extra machines arise for each real one. None holds more than the least load of the
// even schedule, so any of them may replace any real machine.
std::optional<Completed> complete_dense(const SchedulingInstance& instance,
                                        const SharedMachines& shared,
                                        std::span<const ConfigurationUse> uses) {
  const LargeJobs large = large_jobs(instance, shared);
  std::optional<Schedule> bins = place_configurations(large, 0, uses);
  if (!bins) return std::nullopt;

  std::vector<Index> small = shared.jobs;
  std::erase_if(small, [&](Index rank) { return is_large(instance, shared, rank); });
  const std::vector<Index> overflow = fill_to_level(instance, small, *bins);

  add_a_machine_for_each(large.set_aside, *bins);
  pack_on_extra_machines(instance, overflow, shared.average_work / 2, *bins);
  keep_richest_machines(instance, shared.count, *bins);
  return Completed{std::move(*bins), dense_branch(large)};
}

}  // namespace

SharedMachines set_lone_jobs_apart(const SchedulingInstance& instance,
                                   const IdenticalGuess& guess) {
  const std::vector<Index> chosen = smallest_of_each_bucket(instance.buckets, guess.counts);
  const auto first_shared = chosen.begin() + static_cast<std::ptrdiff_t>(guess.lone_jobs);
  SharedMachines shared{.lone_jobs = {chosen.begin(), first_shared},
                        .jobs = {first_shared, chosen.end()},
                        .count = instance.machines.size() - guess.lone_jobs};
  shared.average_work = instance.work(shared.jobs) / static_cast<double>(shared.count);
  shared.is_dense = !shared.jobs.empty() && are_dense(shared.count, instance.precision());
  return shared;
}

std::vector<Index> richest_jobs(const SchedulingInstance& instance, const SharedMachines& shared) {
  std::vector<Index> ranks = shared.jobs;
  std::ranges::sort(ranks, {},
                    [&](Index rank) { return std::pair(-instance.jobs.rewards[rank], rank); });
  ranks.resize(std::min<std::size_t>(ranks.size(), shared.count * instance.precision()));
  return ranks;
}

std::vector<double> fluid_works(const SchedulingInstance& instance, const IdenticalGuess& guess) {
  const SharedMachines shared = set_lone_jobs_apart(instance, guess);
  const FixedJobs fixed = fix_richest_jobs(instance, shared, guess.fixed_machines);
  std::vector<double> works = instance.works(fixed.bins);
  // A level that was rounded up could prune a guess that fits exactly.
  const double level = water_level(works, instance.work(fixed.others)) * (1 - 1e-12);
  for (double& work : works) work = std::max(work, level);
  for (const Index rank : shared.lone_jobs) works.push_back(instance.jobs.sizes[rank]);
  return works;
}

LargeJobs large_jobs(const SchedulingInstance& instance, const SharedMachines& shared) {
  std::vector<RoundedJob> large;
  for (const Index rank : shared.jobs) {
    if (!is_large(instance, shared, rank)) break;
    const auto reward = static_cast<std::uint64_t>(instance.buckets.scaled_total({&rank, 1}));
    large.push_back({.rank = rank, .size = instance.jobs.sizes[rank], .reward = reward});
  }
  return sparsify_large_jobs(std::move(large), shared.count, 2 * shared.average_work,
                             instance.precision());
}

std::optional<Completed> complete(const SchedulingInstance& instance, const IdenticalGuess& guess) {
  const SharedMachines shared = set_lone_jobs_apart(instance, guess);
  std::optional<Completed> completed =
      shared.is_dense ? complete_dense(instance, shared, guess.uses)
                      : complete_sparse(instance, shared, guess.fixed_machines);
  if (completed) add_a_machine_for_each(shared.lone_jobs, completed->schedule);
  return completed;
}

double identical_factor(std::uint64_t precision, std::size_t machines) {
  const double inner = 1 / static_cast<double>(precision);
  // Dense: reward shifting and the guessed uses each keep 1 - e, before machines are dropped.
  const double kept =
      are_dense(machines, precision) ? (1 - inner) * (1 - inner) / (1 + (7 * inner)) : 1 - inner;
  return bucket_factor(precision) / kept;
}

}  // namespace normpack::paper::ptas
