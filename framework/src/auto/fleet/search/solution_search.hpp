#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "auto/fleet/search/fractional_solution.hpp"
#include "base/quick_random.hpp"

namespace normpack::automatic {

// The primal heuristics on machines. They start from the tree's fractional solutions, and each run
// is longer than the last. Both offer what they find, and return it.
class SolutionSearch {
 public:
  SolutionSearch(Run& run, const FleetModel& model);

  void suggest(FractionalSolution fractional);
  // The fractional solutions so far belong to other rows.
  void forget_fractional_solutions();
  [[nodiscard]] bool has_fractional_solution() const { return latest_ != nullptr; }

  // Two runs in three start from the incumbent, and the third from the latest fractional solution.
  Plan anneal_once(const LoadRows& rows);
  // Whether the work so far is enough to pay for one.
  [[nodiscard]] bool can_dive() const { return affordable_dive_steps() > 0; }
  // Annealing polishes its answer.
  Plan dive(const LoadRows& rows, const FleetDual& fleet);

  [[nodiscard]] std::uint64_t work() const { return annealing_work_ + dive_work_; }
  [[nodiscard]] const FleetModel& model() const { return *model_; }

 private:
  [[nodiscard]] std::size_t affordable_dive_steps() const;
  [[nodiscard]] Plan start_afresh(const LoadRows& rows, const FractionalSolution& fractional);
  [[nodiscard]] Plan improve(const LoadRows& rows, const FractionalSolution& fractional, Plan start,
                             double heat);

  Run* run_;
  const FleetModel* model_;
  base::QuickRandom random_;
  std::shared_ptr<const FractionalSolution> latest_;
  std::shared_ptr<const FractionalSolution> best_;  // the one that led to the incumbent
  std::uint64_t turns_ = 0;
  std::uint64_t dives_ = 0;
  std::uint64_t annealing_work_ = 0;
  std::uint64_t dive_work_ = 0;
};

}  // namespace normpack::automatic
