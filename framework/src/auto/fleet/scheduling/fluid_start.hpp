#pragma once

#include <vector>

#include "auto/fleet/bound/fleet_dual.hpp"
#include "auto/fleet/load_rows.hpp"

namespace normpack::automatic {

// For a shared job list: bounds the run by one knapsack as large as the best fluid loads, if the
// rows are valid, and offers a packing for those loads. Adds the cuts that those loads violate.
void start_from_fluid(Run& run, const FleetModel& model, LoadRows& rows, CutKind kind);

// The multipliers at which FleetRelaxation gives that knapsack's linear bound.
[[nodiscard]] std::vector<double> fluid_multipliers(const FleetDual& fleet, const Stop& stop);

}  // namespace normpack::automatic
