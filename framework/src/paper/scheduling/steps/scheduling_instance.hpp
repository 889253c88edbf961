#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "normpack/run.hpp"
#include "paper/buckets/count_grid.hpp"
#include "paper/buckets/reward_buckets.hpp"
#include "presolve/selection/candidates.hpp"

// The approximation schemes for identical and for related machines. In comments, e is the inner
// epsilon, 1 / precision. A machine's work is the total size of its jobs, whatever its speed.
namespace normpack::paper::ptas {

using Bin = std::vector<Index>;     // the ranks of one machine's jobs
using Schedule = std::vector<Bin>;  // fastest machine first

// What a completion built. It is feasible on the right guess, and must be tested on any other.
struct Completed {
  Schedule schedule;
  std::string branch;
};

// A problem as both schemes see it.
struct SchedulingInstance {
  presolve::Candidates jobs;  // those that have a size, earn something and fit the fastest machine
  RewardBuckets buckets;
  std::vector<Index> machines;  // their numbers in the fleet, fastest first
  std::vector<double> speeds;   // in that order
  Solution weightless;          // the jobs of size 0, which join every solution

  [[nodiscard]] std::uint64_t precision() const { return buckets.precision(); }
  [[nodiscard]] double work(std::span<const Index> ranks) const;
  [[nodiscard]] std::vector<double> works(const Schedule& schedule) const;
  // Whether the budgets admit these works on the fastest machines.
  [[nodiscard]] bool fits(Run& run, std::vector<double> works) const;

  [[nodiscard]] Solution solution_of(const Schedule& schedule) const;
  // With its machines' jobs rearranged by put_most_work_first.
  [[nodiscard]] Schedule schedule_of(const Solution& solution) const;
};

// Also bounds the run. Nothing if that has solved it, since no job is left to choose.
[[nodiscard]] std::optional<SchedulingInstance> prepare_instance(Run& run, std::uint64_t precision);

// Giving more work to a faster machine never raises a true norm.
void put_most_work_first(const SchedulingInstance& instance, Schedule& schedule);

// The numbers of the bins, by rising key.
[[nodiscard]] std::vector<Index> bins_by(const Schedule& bins,
                                         const std::function<double(const Bin&)>& key);

[[nodiscard]] std::vector<Index> jobs_in(const Schedule& schedule);
// By rank. The entries of jobs that are not in the schedule mean nothing.
[[nodiscard]] std::vector<Index> machine_of_each_job(const SchedulingInstance& instance,
                                                     const Schedule& schedule);

// Puts that many smallest jobs of each bucket in the places of the model's jobs from the same
// bucket, so that no machine's work grows. The model must have at least as many.
[[nodiscard]] Schedule with_smallest_jobs(const SchedulingInstance& instance, const Schedule& model,
                                          const BucketCounts& counts);

}  // namespace normpack::paper::ptas
