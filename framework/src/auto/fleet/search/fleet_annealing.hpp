#pragma once

#include <cstdint>

#include "auto/fleet/load_rows.hpp"
#include "auto/fleet/search/fractional_solution.hpp"

namespace normpack::automatic {

struct Cooling {
  std::uint64_t work = 0;
  std::uint64_t seed = 0;
  double breadth = 1;             // of the shortlist
  double heat = 1;                // scales how many losing moves are taken at first
  bool holds_thresholds = false;  // the fractional solution's, for the first part
  // Whether each move must pass the budgets' own test, from a start that does.
  bool tests_moves = false;
};

// Anneals from `start`, which uses only the fractional solution's open machines. Returns the best
// plan that met the rows, or the last one if none did.
[[nodiscard]] Plan anneal(Run& run, const FleetModel& model, std::span<const LoadRow> rows,
                          const FractionalSolution& fractional, const Plan& start,
                          const Cooling& cooling);

}  // namespace normpack::automatic
