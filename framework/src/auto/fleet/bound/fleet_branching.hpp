#pragma once

#include <array>

#include "auto/fleet/bound/dual_descent.hpp"

namespace normpack::automatic {

struct FleetSplit {
  std::array<Subproblem, 2> halves;  // the likelier one last
  bool moves_multipliers_far = false;
};

// Branches on a threshold, a site or a pick, whichever seems to hold most of the `gap` between the
// bound and the incumbent. Some machine must still have an eligible job.
[[nodiscard]] FleetSplit split(const Subproblem& subproblem, const FleetRelaxation& relaxation,
                               const PrimalAverage& mean, double gap);

}  // namespace normpack::automatic
