#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "auto/fleet/search/fractional_solution.hpp"
#include "base/quick_random.hpp"

namespace normpack::automatic {

// A diving heuristic: it fixes what the fractional solution is surest of, solves the dual again,
// and repeats.
class Dive {
 public:
  // `steps` is the length of each descent.
  Dive(Run& run, const FleetDual& fleet, const FractionalSolution& from, std::size_t steps,
       base::QuickRandom& random);

  // Keeps these machines open, but for one that it closes and a few that it leaves undecided.
  void swap_a_site(std::vector<Index> open);
  // None if the bound then closes the gap, or the sites are infeasible.
  [[nodiscard]] std::optional<FractionalSolution> fix_sites_and_thresholds();
  // Then fixes the jobs, if machines have job lists of their own. The plan may break a budget.
  [[nodiscard]] Plan fix_jobs();

  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  [[nodiscard]] Descent solve_dual(FleetRelaxation& relaxation, std::size_t steps, double reach);
  // Each says whether it changed anything.
  bool open_likeliest(const OpenChoices& choices, const PrimalAverage& mean);
  bool tighten_thresholds(const PrimalAverage& mean);
  bool fix_likeliest_picks(const OpenChoices& choices, const PrimalAverage& mean);

  Run* run_;
  const FleetDual* fleet_;
  const FleetModel* model_;
  Subproblem subproblem_;
  std::vector<double> multipliers_;
  double bound_;
  std::size_t steps_;
  base::QuickRandom* random_;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
