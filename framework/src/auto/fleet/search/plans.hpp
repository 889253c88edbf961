#pragma once

#include <span>

#include "auto/fleet/fleet_model.hpp"

namespace normpack::automatic {

// Takes the picks in their order, each as often as supplies, capacities, systems and the number
// of machines allow. The other budgets may be broken.
[[nodiscard]] Plan take_in_order(const FleetModel& model, std::span<const Pick> picks,
                                 const Stop& stop);

// The plan, less as many of its least dense jobs as the budgets need.
[[nodiscard]] Plan repaired(Run& run, const FleetModel& model, Plan plan);
void offer_repaired(Run& run, const FleetModel& model, const Plan& plan);

// Every pick of a fleet whose machines have job lists of their own, the densest first.
[[nodiscard]] Plan densest_picks(const FleetModel& model);

}  // namespace normpack::automatic
