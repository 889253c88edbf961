#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "auto/fleet/bound/fleet_relaxation.hpp"
#include "parallel/worker.hpp"

namespace normpack::automatic {

// What a machine's knapsack may spend once jobs are no longer cut.
constexpr std::uint64_t full_machine_work = 200'000;

struct DescentPlan {
  std::size_t steps = 0;
  // Each multiplier moves by about this share of its own scale in a step.
  double first_rate = 0;
  double last_rate = 0;
  std::uint64_t machine_work = 0;
  bool ends_at_gap = true;  // once the bound closes the run's gap
};

// The mean of the relaxation's later answers, which is nearly a fractional solution.
struct MeanAnswer {
  struct Machine {
    std::vector<double> copies;  // by offer
    double open = 0;
    double load = 0;  // while open
    double size_multiplier = 0;
  };
  std::vector<Machine> groups;
  std::vector<double> thresholds;
  // By level: the reward that the machines gain by picking thresholds of their own, if its
  // range is wide.
  std::vector<double> level_gains;
};

struct Descent {
  double bound = std::numeric_limits<double>::infinity();
  double first_bound = 0;
  std::vector<double> multipliers;  // of that bound
  std::uint64_t step_work = 0;
  MeanAnswer mean;  // only if the bound leaves the gap open and time has not run out
};

// For multipliers whose bound is this far above the run's best solution, and may have to move by
// about `reach` times what that suggests.
[[nodiscard]] DescentPlan plan_descent(const Run& run, const FleetModel& model, double bound,
                                       std::size_t steps, double reach);

// Multipliers to start from, when a solution earns about `reward`.
[[nodiscard]] std::vector<double> first_multipliers(const FleetDual& fleet, double reward);

// Lowers the bound by subgradient steps, each multiplier scaled by its own recent slopes. Offers
// the run the answers that come close to solutions.
[[nodiscard]] Descent descend(parallel::Worker& worker, FleetRelaxation& relaxation,
                              const std::vector<double>& start, const DescentPlan& plan);

}  // namespace normpack::automatic
