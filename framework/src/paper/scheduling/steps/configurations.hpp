#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "paper/scheduling/steps/scheduling_instance.hpp"
#include "paper/scheduling/steps/share_grid.hpp"
#include "paper/scheduling/steps/shifting.hpp"

namespace normpack::paper::ptas {

// The large jobs of one class of interchangeable machines, after both shiftings.
struct LargeJobs {
  std::size_t machines = 0;
  double capacity = 0;  // of a configuration, with room for rounding
  Shifted by_size;
  std::vector<Index> set_aside;  // by either shifting; each gets an extra machine
  std::vector<JobType> types;    // of the others
  ShareGrid grid;                // for the reward that each configuration brings

  // The count that is guessed if that many machines have this configuration.
  [[nodiscard]] std::size_t guessed_uses(std::span<const std::size_t> configuration,
                                         std::size_t uses) const;
};

// A guess that some machines of a class each hold the same types of large jobs.
struct ConfigurationUse {
  std::size_t machine_class = 0;
  std::vector<std::size_t> configuration;  // a type for each job, the highest first; never empty
  std::size_t machines = 0;
};

// Leaves at most 2 / e^2 sizes and 2 / e^3 rewards, and sets aside at most 2 e^2 of the jobs.
[[nodiscard]] LargeJobs sparsify_large_jobs(std::vector<RoundedJob> jobs, std::size_t machines,
                                            double capacity, std::uint64_t precision);

// A bin for each machine, filled as the class's uses say. Nothing if machines or jobs run out.
[[nodiscard]] std::optional<Schedule> place_configurations(const LargeJobs& large,
                                                           std::size_t machine_class,
                                                           std::span<const ConfigurationUse> uses);

// The uses that the proof assumes if the large jobs were on these machines before shifting. They
// keep 1 - e of the types' reward. Moves the jobs to where they are after it.
[[nodiscard]] std::vector<ConfigurationUse> assumed_uses(const LargeJobs& large,
                                                         std::size_t machine_class,
                                                         std::vector<Index>& machine_of);

}  // namespace normpack::paper::ptas
