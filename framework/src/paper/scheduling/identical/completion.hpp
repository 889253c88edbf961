#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "paper/scheduling/steps/configurations.hpp"
#include "paper/scheduling/steps/scheduling_instance.hpp"

namespace normpack::paper::ptas {

// A guess about the most even feasible schedule of the chosen jobs. In it, each job that is larger
// than the least load is alone, and the other machines' loads differ by at most a factor of 2.
struct IdenticalGuess {
  BucketCounts counts;
  std::size_t lone_jobs = 0;  // at most the jobs, and fewer than the machines
  // Sparse case: which shared machine each of the richest jobs is on.
  std::vector<std::size_t> fixed_machines = {};
  // Dense case: how the large jobs are combined.
  std::vector<ConfigurationUse> uses = {};
};

// The chosen jobs, largest first, split into those with a machine of their own and the others.
struct SharedMachines {
  std::vector<Index> lone_jobs;
  std::vector<Index> jobs;
  std::size_t count = 0;
  double average_work = 0;
  bool is_dense = false;  // there are over 2 / e^2 of them
};

[[nodiscard]] SharedMachines set_lone_jobs_apart(const SchedulingInstance& instance,
                                                 const IdenticalGuess& guess);

// Sparse case: the jobs whose machines are guessed, 1 / e for each machine, richest first.
[[nodiscard]] std::vector<Index> richest_jobs(const SchedulingInstance& instance,
                                              const SharedMachines& shared);
// Sparse case: every machine's work if the jobs that are not fixed could be split at will. No
// schedule that agrees with the guess has a lower norm.
[[nodiscard]] std::vector<double> fluid_works(const SchedulingInstance& instance,
                                              const IdenticalGuess& guess);

// Dense case: the jobs of at least e times the average work, made into few types.
[[nodiscard]] LargeJobs large_jobs(const SchedulingInstance& instance,
                                   const SharedMachines& shared);

// Nothing if the guess asks for more machines or jobs than there are.
[[nodiscard]] std::optional<Completed> complete(const SchedulingInstance& instance,
                                                const IdenticalGuess& guess);

// optimum <= this x the reward of the right guess.
[[nodiscard]] double identical_factor(std::uint64_t precision, std::size_t machines);

}  // namespace normpack::paper::ptas
