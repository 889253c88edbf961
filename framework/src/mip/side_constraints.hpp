#pragma once

#include <functional>
#include <optional>
#include <span>

#include "normpack/toolkit/system_milp.hpp"

namespace normpack::mip {

// Tests constraints that a subset of a solution, even the empty one, may break. For a set of rising
// columns that breaks one, it gives a row that cuts off that set and no solution.
using SideConstraints = std::function<std::optional<LinearModel::Row>(std::span<const Index>)>;

// As solve_system_milp, which it is if `side` is empty. Otherwise objectives may have any sign, and
// the known objective and the bound are -infinity where there is no solution.
// If it `minimises`, the true objective never rises as a set grows.
[[nodiscard]] SystemMilpAnswer solve_with_side_constraints(const MilpSolver& solver,
                                                           SystemMilp milp, SideConstraints side,
                                                           bool minimises);

}  // namespace normpack::mip
