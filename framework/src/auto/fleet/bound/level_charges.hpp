#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "auto/fleet/bound/fleet_dual.hpp"
#include "auto/fleet/bound/load_cost.hpp"
#include "auto/fleet/bound/subproblem.hpp"

namespace normpack::automatic {

// Splits the priced budgets into a charge for each machine.
//
// The sum of the k highest loads is k t plus what each load has above t, where t is the k-th. Each
// machine may pick its own t within the level's range, and pays for it at its own rate. Any rates
// that sum to k charge no feasible solution too much. A narrow range makes the charge exact.
class LevelCharges {
 public:
  LevelCharges(const FleetDual& fleet, const Subproblem& subproblem, const OpenChoices& choices);

  // Moves the threshold multipliers so that the open machines' rates lie between 0 and 1, where
  // they serve best.
  void project_threshold_multipliers(std::span<double> multipliers) const;
  // The multipliers must stay as they are while the rest is used.
  void set_multipliers(std::span<const double> multipliers);

  void describe(Index machine, LoadCost& cost) const;
  [[nodiscard]] double closed_charge(Index machine) const;
  // The size of the terms in a machine's charge, for the margin of rounding.
  [[nodiscard]] double magnitude() const;

  // At one level: what an open machine picks and is charged, before the level's multiplier.
  [[nodiscard]] double threshold(Index machine, std::size_t level, double load) const;
  [[nodiscard]] double open_use(Index machine, std::size_t level, double load) const;
  [[nodiscard]] double closed_use(Index machine, std::size_t level) const;
  [[nodiscard]] double threshold_multiplier(Index machine, std::size_t level) const {
    return multipliers_[fleet_->layout.threshold_multiplier(machine, level)];
  }
  [[nodiscard]] double multiplier(std::size_t level) const { return level_multipliers_[level]; }
  [[nodiscard]] const LoadRange& range(std::size_t level) const { return ranges_[level]; }

 private:
  struct Bend {
    enum class Source : std::uint8_t { row, low_end, high_end };
    Breakpoint breakpoint;
    Source source = Source::row;
    std::size_t number = 0;  // of the row or level
  };

  [[nodiscard]] double rate(Index machine, std::size_t level) const {
    return threshold_multiplier(machine, level) + common_rates_[level];
  }
  [[nodiscard]] double common_rate(std::span<const double> multipliers, std::size_t level) const;

  const FleetDual* fleet_;
  std::span<const LoadRange> ranges_;
  std::span<const MachineGroup> groups_;
  std::vector<Bend> bends_;
  std::span<const double> multipliers_;
  std::vector<double> level_multipliers_;
  std::vector<double> common_rates_;
  double base_multiplier_ = 0;
};

}  // namespace normpack::automatic
