#pragma once

#include <functional>
#include <optional>

#include "normpack/algorithm.hpp"
#include "normpack/run.hpp"
#include "team/rank_links.hpp"
#include "team/teammate.hpp"

namespace normpack {

// The work of a team's first thread.
struct Lead {
  std::optional<double> violation;  // that of the run
  TeamPace pace;
  std::function<void(Teammate&)> work;
};

// Gives the run a team of its own, of this rank's threads only. It may be a part of another's work.
void lead_threads(Run& run, const Lead& lead);

// Runs the algorithm on the threads that the run's options allow, and with the ranks if there are
// any. One that knows no teamwork gets one thread and another seed on each rank, and the first to
// finish ends them all.
void solve_in_team(Run& run, const Algorithm& algorithm, Ranks* ranks, TeamPace pace = {});

}  // namespace normpack
