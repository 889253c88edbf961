#pragma once

#include "auto/profile/relaxation.hpp"
#include "auto/system/system_model.hpp"

namespace normpack::automatic {

// As Relaxation::bound, with the system priced in as well. `typical` is a good set, at which the
// budgets' multipliers are scaled against the system's.
[[nodiscard]] RegionBound bound_with_system(const Relaxation& relaxation, const SystemModel& model,
                                            const Region& region, Pass pass, Multipliers start,
                                            std::span<const Index> typical, double cutoff,
                                            const Stop& stop);

}  // namespace normpack::automatic
