#include "algorithms/auto/fleet/bound/level_charges.hpp"

#include <algorithm>
#include <cmath>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack {
namespace {

double least_payment(double rate, const LoadRange& range) {
  return rate * (rate > 0 ? range.low : range.high);
}

}  // namespace

LevelCharges::LevelCharges(const PricedFleet& fleet, const Subproblem& subproblem,
                           const OpenChoices& choices)
    : fleet_(&fleet),
      ranges_(subproblem.thresholds),
      groups_(choices.groups),
      level_prices_(ranges_.size()),
      common_rates_(ranges_.size()) {
  for (std::size_t row = 0; row < fleet.rows.size(); ++row) {
    for (const Kink& kink : fleet.rows[row].kinks) bends_.push_back({.kink = kink, .number = row});
  }
  for (std::size_t level = 0; level < ranges_.size(); ++level) {
    bends_.push_back({{.load = ranges_[level].low}, Bend::Source::low_end, level});
    bends_.push_back({{.load = ranges_[level].high}, Bend::Source::high_end, level});
  }
  std::ranges::sort(bends_, {}, [](const Bend& bend) { return bend.kink.load; });
}

// A closed machine's rate is its tilt, and an open one's is that plus this.
double LevelCharges::common_rate(std::span<const double> prices, std::size_t level) const {
  CompensatedSum tilts;
  for (const MachineGroup& group : groups_) {
    const double own = prices[fleet_->layout.tilt(group.machines.front(), level)];
    tilts.add(static_cast<double>(group.machines.size()) * own);
  }
  return (static_cast<double>(fleet_->levels.counts[level]) - tilts.value()) /
         static_cast<double>(fleet_->model->most_used());
}

void LevelCharges::level_tilts(std::span<double> prices) const {
  const auto open = static_cast<double>(fleet_->model->most_used());
  for (std::size_t level = 0; level < ranges_.size(); ++level) {
    const auto tilt_of = [&](const MachineGroup& group) -> double& {
      return prices[fleet_->layout.tilt(group.machines.front(), level)];
    };
    double common = common_rate(prices, level);
    for (int newton_step = 0; newton_step < 8; ++newton_step) {
      double excess = (open * common) - static_cast<double>(fleet_->levels.counts[level]);
      double unclamped = open;
      for (const MachineGroup& group : groups_) {
        const double kept = std::clamp(tilt_of(group), -common, 1 - common);
        const auto machines = static_cast<double>(group.machines.size());
        excess += machines * kept;
        if (kept != tilt_of(group)) unclamped -= machines;
      }
      if (std::abs(excess) < 1e-9) break;
      common -= excess / std::max(unclamped, open / (2 + newton_step));
    }
    for (const MachineGroup& group : groups_) {
      tilt_of(group) = std::clamp(tilt_of(group), -common, 1 - common);
    }
  }
}

void LevelCharges::set_prices(std::span<const double> prices) {
  prices_ = prices;
  const auto row_prices = fleet_->layout.rows(prices);
  base_price_ = 0;
  std::ranges::fill(level_prices_, 0);
  for (std::size_t row = 0; row < row_prices.size(); ++row) {
    base_price_ += row_prices[row] * fleet_->levels.bases[row];
    for (std::size_t level = 0; level < ranges_.size(); ++level) {
      level_prices_[level] += row_prices[row] * fleet_->levels.drops[row][level];
    }
  }
  for (std::size_t level = 0; level < ranges_.size(); ++level) {
    common_rates_[level] = common_rate(prices, level);
  }
}

void LevelCharges::describe(Index machine, LoadCost& cost) const {
  const double speed = fleet_->model->speed(machine);
  cost.rows = fleet_->rows;
  cost.row_prices = fleet_->layout.rows(prices_);
  cost.speed = speed;
  double when_empty = 0;
  for (std::size_t level = 0; level < ranges_.size(); ++level) {
    when_empty += price(level) * least_payment(rate(machine, level), ranges_[level]);
  }
  cost.ordered.reset(when_empty, base_price_ / speed);
  cost.below.reset(when_empty, base_price_ / speed);
  for (const Bend& bend : bends_) {
    const double size = bend.kink.load * speed;
    if (bend.source == Bend::Source::row) {
      cost.below.bend(size, cost.row_prices[bend.number] * bend.kink.rise / speed);
      continue;
    }
    const double early = std::clamp(rate(machine, bend.number), 0.0, 1.0);
    const double share = bend.source == Bend::Source::low_end ? early : 1 - early;
    cost.ordered.bend(size, price(bend.number) * share / speed);
    cost.below.bend(size, price(bend.number) * share / speed);
  }
}

double LevelCharges::closed_charge(Index machine) const {
  double total = 0;
  for (std::size_t level = 0; level < ranges_.size(); ++level) {
    total += price(level) * closed_use(machine, level);
  }
  return total;
}

double LevelCharges::magnitude() const {
  double total = 0;
  for (std::size_t level = 0; level < ranges_.size(); ++level) {
    total += price(level) * ranges_[level].high * (2 + std::abs(common_rates_[level]));
  }
  return total;
}

double LevelCharges::threshold(Index machine, std::size_t level, double load) const {
  constexpr double rounding = 1e-6;
  const LoadRange& own = ranges_[level];
  if (rate(machine, level) < -rounding) return own.high;
  return rate(machine, level) > 1 + rounding ? own.low : std::clamp(load, own.low, own.high);
}

double LevelCharges::open_use(Index machine, std::size_t level, double load) const {
  const double picked = threshold(machine, level, load);
  return std::max(0.0, load - picked) + (rate(machine, level) * picked);
}

double LevelCharges::closed_use(Index machine, std::size_t level) const {
  return least_payment(tilt(machine, level), ranges_[level]);
}

}  // namespace normpack
