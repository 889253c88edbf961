#include "paper/scheduling/steps/configurations.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace normpack::paper::ptas {
namespace {

// Only configurations in use lose a share, and there are no more of those than machines.
std::size_t most_configurations_in_use(const LargeJobs& large) {
  double count = 1;
  for (const JobType& type : large.types) {
    count *= 1 + std::floor(large.capacity / type.size);
  }
  return static_cast<std::size_t>(std::min(count, static_cast<double>(large.machines)));
}

}  // namespace

std::size_t LargeJobs::guessed_uses(std::span<const std::size_t> configuration,
                                    std::size_t uses) const {
  ScaledTotal reward = 0;
  for (const std::size_t type : configuration) reward += types[type].reward;
  return grid.round_down(uses, reward);
}

LargeJobs sparsify_large_jobs(std::vector<RoundedJob> jobs, std::size_t machines, double capacity,
                              std::uint64_t precision) {
  LargeJobs large;
  large.machines = machines;
  large.capacity = capacity * (1 + 1e-9);
  large.by_size = shift_sizes(std::move(jobs), precision * precision);
  const Shifted by_reward = shift_rewards(large.by_size.kept, precision);
  for (const RoundedJob& job : large.by_size.set_aside) large.set_aside.push_back(job.rank);
  for (const RoundedJob& job : by_reward.set_aside) large.set_aside.push_back(job.rank);
  large.types = types_of(by_reward.kept);

  large.grid = {.total = 0, .parts = most_configurations_in_use(large), .precision = precision};
  for (const RoundedJob& job : by_reward.kept) large.grid.total += job.reward;
  return large;
}

std::optional<Schedule> place_configurations(const LargeJobs& large, std::size_t machine_class,
                                             std::span<const ConfigurationUse> uses) {
  Schedule bins;
  std::vector<std::size_t> taken(large.types.size());
  for (const ConfigurationUse& use : uses) {
    if (use.machine_class != machine_class) continue;
    if (bins.size() + use.machines > large.machines) return std::nullopt;
    for (std::size_t copy = 0; copy < use.machines; ++copy) {
      Bin& bin = bins.emplace_back();
      for (const std::size_t type : use.configuration) {
        if (taken[type] == large.types[type].ranks.size()) return std::nullopt;
        bin.push_back(large.types[type].ranks[taken[type]++]);
      }
    }
  }
  bins.resize(large.machines);
  return bins;
}

std::vector<ConfigurationUse> assumed_uses(const LargeJobs& large, std::size_t machine_class,
                                           std::vector<Index>& machine_of) {
  move_up_one_group(large.by_size, machine_of);
  std::map<Index, std::vector<std::size_t>> configuration_of;
  for (std::size_t type = large.types.size(); type-- > 0;) {
    for (const Index rank : large.types[type].ranks) {
      configuration_of[machine_of[rank]].push_back(type);
    }
  }
  std::map<std::vector<std::size_t>, std::size_t> machines_with;
  for (const auto& [machine, configuration] : configuration_of) ++machines_with[configuration];

  std::vector<ConfigurationUse> uses;
  for (const auto& [configuration, machines] : machines_with) {
    const std::size_t guessed = large.guessed_uses(configuration, machines);
    if (guessed > 0) uses.push_back({machine_class, configuration, guessed});
  }
  return uses;
}

}  // namespace normpack::paper::ptas
