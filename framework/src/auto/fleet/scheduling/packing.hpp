#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "auto/fleet/fleet_model.hpp"

namespace normpack::automatic {

// The jobs of a shared job list as one knapsack.
struct PooledChoice {
  std::vector<Index> jobs;  // one for each job, largest first
  double bound = 0;         // on every set of jobs of that total size
};
[[nodiscard]] PooledChoice choose_pooled(const Run& run, const FleetModel& model, double most_size);

// Sets capacities near these loads and within the budgets, chooses jobs for their total, and packs
// them by subset sums. Jobs that find no place give way to others that fit.
[[nodiscard]] Plan pack_for_loads(Run& run, const FleetModel& model,
                                  const std::vector<double>& loads, std::uint64_t seed);

// About what one such packing takes.
[[nodiscard]] inline std::uint64_t packing_work(const FleetModel& model) {
  return 30 * model.pair_count() * std::min<std::size_t>(model.machine_count(), 128);
}

}  // namespace normpack::automatic
