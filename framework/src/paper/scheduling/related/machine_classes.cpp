#include "paper/scheduling/related/machine_classes.hpp"

#include <algorithm>
#include <cmath>

namespace normpack::paper::ptas {

std::vector<MachineRange> speed_groups(std::size_t machines, std::uint64_t precision) {
  std::vector<MachineRange> groups;
  std::size_t count = 2 * precision * precision * precision;
  for (std::size_t first = 0; first < machines; first += groups.back().count) {
    groups.push_back({.first = first, .count = std::min(count, machines - first)});
    count = groups.size() == 1 ? precision * precision : count * precision / (precision - 1);
  }
  return groups;
}

double capacity_at(const SchedulingInstance& instance, std::size_t level) {
  if (level == 0) return 0;
  const double step = 1 + (1 / static_cast<double>(instance.precision()));
  return instance.jobs.sizes.back() * std::pow(step, static_cast<double>(level - 1));
}

std::size_t level_for(const SchedulingInstance& instance, double work) {
  std::size_t level = 0;
  while (capacity_at(instance, level) < work) ++level;
  return level;
}

std::vector<std::size_t> MachineClasses::where_large(double size) const {
  std::vector<std::size_t> numbers;
  for (std::size_t number = 0; number < slow.size(); ++number) {
    if (slow[number].is_large(size)) numbers.push_back(number);
  }
  return numbers;
}

MachineClasses machine_classes(const SchedulingInstance& instance,
                               std::span<const std::size_t> levels) {
  const std::vector<MachineRange> groups =
      speed_groups(instance.machines.size(), instance.precision());
  MachineClasses classes{.fast = groups[0].count, .slow = {}};
  for (std::size_t k = 0; k < levels.size() && levels[k] > 0; ++k) {
    if (k > 0 && levels[k] == levels[k - 1]) {
      classes.slow.back().machines.count += groups[k + 1].count;
      continue;
    }
    const double capacity = capacity_at(instance, levels[k]);
    classes.slow.push_back({.machines = groups[k + 1],
                            .capacity = capacity,
                            .margin = capacity / static_cast<double>(instance.precision())});
  }
  return classes;
}

}  // namespace normpack::paper::ptas
