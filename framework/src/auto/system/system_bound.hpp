#pragma once

#include "auto/profile/relaxation.hpp"
#include "auto/system/system_model.hpp"

namespace normpack::automatic {

// As Relaxation::bound, with the system and the reward's overlaps dualised too, at multipliers v:
//
//   L(u, v) = sum_b u_b + D(v) + max_x sum_j x_j (r_j - q_j(v) - the budgets' charge on j),
//
// where the charges q and the dual constant D are those of system_multipliers.hpp. The proximal
// bundle method minimises L, at one longest path a step. `typical` is a good set, at which u is
// scaled against v.
[[nodiscard]] RegionBound bound_with_system(const Relaxation& relaxation, const SystemModel& model,
                                            const Region& region, Pass pass, Multipliers start,
                                            std::span<const Index> typical, double cutoff,
                                            const Stop& stop);

}  // namespace normpack::automatic
