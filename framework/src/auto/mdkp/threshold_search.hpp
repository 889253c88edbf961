#pragma once

#include <vector>

#include "auto/mdkp/monitors.hpp"
#include "base/quick_random.hpp"
#include "kernels/mdkp/neighbourhoods.hpp"

namespace normpack::automatic {

// A heuristic for ordered norms on several vectors. Top_k(v) <= k t + sum (v - t)+ for every t,
// with equality at the k-th largest entry, so thresholds read off a solution make each norm a
// knapsack row that never undercharges and that still admits this solution. It solves that
// knapsack, reads new thresholds off the answer, and repeats while the reward rises. Then it starts
// again from the incumbent's thresholds, moved at random. A norm on groups becomes a row for each
// group, with capacities that are read off the solution too, and moved along the multipliers.
class ThresholdSearch {
 public:
  ThresholdSearch(Run& run, const KnapsackRows& rows)
      : run_(&run),
        rows_(&rows),
        monitor_(run, rows),
        random_(run.options().seed),
        neighbourhoods_(run.options().seed),
        multipliers_(rows.row_count(), 1) {}

  // Solves one knapsack.
  void step();

 private:
  [[nodiscard]] std::vector<kernels::mdkp::Row> rows_at(const std::vector<Index>& columns,
                                                        bool perturbs);
  void add_group_rows(const std::vector<Index>& columns, bool perturbs,
                      std::vector<kernels::mdkp::Row>& rows);
  void solve(const std::vector<kernels::mdkp::Row>& rows);
  void polish(const kernels::mdkp::Relaxation& relaxation);

  Run* run_;
  const KnapsackRows* rows_;
  LocalMonitor monitor_;
  base::QuickRandom random_;
  kernels::mdkp::NeighbourhoodSearch neighbourhoods_;
  std::vector<double> multipliers_;  // by row, at the incumbent's thresholds
  bool is_stuck_ = false;
  double known_reward_ = 0;  // the run's, after the last step
};

}  // namespace normpack::automatic
