#pragma once

#include "mip/formulation/formulation.hpp"

namespace normpack::mip {

// Branch and cut on the lazy formulation, to the run's gap. It offers the run its solutions, and
// returns a bound on those and on all that it searched. Only the whole model's is given to the run.
// With an obstacle it searches nothing, and returns the run's bound.
double search_by_milp(Run& run, const MilpSolver& solver, const Neighbourhood* part = nullptr);

}  // namespace normpack::mip
