#pragma once

#include <span>
#include <vector>

#include "auto/fleet/load_rows.hpp"

namespace normpack::automatic {

// The most work that the machines could do if jobs were a fluid.
struct FluidLoads {
  double most_size = 0;                 // no solution within the rows has a higher total size
  std::vector<double> loads;            // by machine: near the best, and nearly within the rows
  std::vector<double> row_multipliers;  // in size
};

[[nodiscard]] FluidLoads fluid_loads(const FleetModel& model, std::span<const LoadRow> rows,
                                     const Stop& stop);

}  // namespace normpack::automatic
