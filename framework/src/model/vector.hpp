#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "normpack/problem.hpp"

namespace normpack::model {

// What a norm sees: v = A x + b with A, b >= 0, so taking less never raises an entry. A stays
// implicit, since jobs that may go anywhere have too many pairs to list. A list by item or by
// machine that is empty does not apply.
struct Vector {
  enum class Over : std::uint8_t {
    choices,   // an entry for each choice made: its size
    machines,  // for each machine: (base + the sizes of its jobs) / capacity
    used       // for each machine that holds a job or is kept open: its size
  };

  Over over = Over::choices;
  std::span<const double> sizes;  // by item, or over `used` by machine; 0 for what does not count
  std::vector<bool> counts_on = {};  // by machine: whether the choices on it count
  bool divides_by_speed = false;     // in place of `capacities`
  std::vector<double> capacities = {};
  std::vector<double> bases = {};
  // Entries of one group, numbered from 0, become their total. Loads are grouped by machine.
  std::vector<Index> item_groups = {};
  std::vector<Index> machine_groups = {};

  // The paper's vector: the sizes of the items, or with a fleet the loads.
  [[nodiscard]] static Vector of(const Problem& problem);

  [[nodiscard]] double capacity(const Fleet& fleet, Index machine) const {
    if (divides_by_speed) return fleet.machines[machine].speed;
    return capacities.empty() ? 1 : capacities[machine];
  }
  // By machine, or by group. Above a capacity of 0 a load is infinite.
  [[nodiscard]] std::vector<double> loads(const Fleet& fleet, const Solution& solution) const;
  // Largest first. `fleet` is null in a selection.
  [[nodiscard]] std::vector<double> entries(const Fleet* fleet, const Solution& solution,
                                            std::span<const Index> kept_open = {}) const;
};

}  // namespace normpack::model
