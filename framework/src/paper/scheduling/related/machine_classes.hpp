#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "paper/scheduling/steps/scheduling_instance.hpp"

namespace normpack::paper::ptas {

// Consecutive machines, in the order of speed.
struct MachineRange {
  std::size_t first = 0;
  std::size_t count = 0;
};

// The 2 / e^3 fast machines, the next 1 / e^2, and then groups that grow by 1 / (1 - e). The last
// one is cut short, and gets no jobs unless it is the first.
[[nodiscard]] std::vector<MachineRange> speed_groups(std::size_t machines, std::uint64_t precision);

// Guessed capacities lie on a ladder. Level 0 is no capacity, level 1 is the smallest job, and each
// further level is 1 + e times as high.
[[nodiscard]] double capacity_at(const SchedulingInstance& instance, std::size_t level);
// The lowest level whose capacity is at least this work.
[[nodiscard]] std::size_t level_for(const SchedulingInstance& instance, double work);

// All slow groups with the same positive capacity.
struct MachineClass {
  MachineRange machines;
  double capacity = 0;
  double margin = 0;  // e x capacity; a machine is sure to have room for all but this much

  [[nodiscard]] bool is_small(double size) const { return size <= margin; }
  [[nodiscard]] bool is_large(double size) const { return margin < size && size <= capacity; }
  [[nodiscard]] bool is_giant(double size) const { return capacity - size <= margin; }
};

struct MachineClasses {
  std::size_t fast = 0;  // the number of fast machines
  std::vector<MachineClass> slow;

  // The numbers of the slow classes for which a job of this size is large.
  [[nodiscard]] std::vector<std::size_t> where_large(double size) const;
};

// From a level for each slow group but the last. The levels must not rise.
[[nodiscard]] MachineClasses machine_classes(const SchedulingInstance& instance,
                                             std::span<const std::size_t> levels);

}  // namespace normpack::paper::ptas
