#include "auto/profile/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "auto/profile/coarse_weights.hpp"
#include "auto/profile/exact_path.hpp"
#include "auto/profile/relaxed_path.hpp"
#include "base/common_step.hpp"
#include "kernels/multipliers/kelley.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {
namespace {

constexpr std::size_t most_blocks = 48;

double total_of(std::span<const double> numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

void add_multiple(std::vector<double>& sum, double multiple, std::span<const double> terms) {
  for (std::size_t i = 0; i < terms.size(); ++i) sum[i] += multiple * terms[i];
}

// Multipliers are divided by the capacity. This one admits the same sets as 0 does.
double capacity_above_zero(const presolve::Candidates& candidates, const presolve::BudgetRow& row) {
  double least_use = std::numeric_limits<double>::infinity();
  for (Index rank = 0; rank < candidates.count(); ++rank) {
    const double use = row.use(candidates, {&rank, 1});
    if (use > 0) least_use = std::min(least_use, use);
  }
  return std::isfinite(least_use) ? 1e-6 * least_use : 1;
}

}  // namespace

std::size_t affordable_columns(const presolve::Candidates& candidates, const Stop& stop) {
  constexpr std::size_t fewest = 8;
  return std::max(fewest, stop.memory_limit / 8 / (sizeof(Index) * (candidates.count() + 1)));
}

Relaxation::Relaxation(const presolve::Candidates& candidates,
                       std::vector<presolve::BudgetRow> rows)
    : candidates_(&candidates), total_reward_(total_of(candidates.rewards)) {
  for (presolve::BudgetRow& row : rows) set_row(rows_.size(), std::move(row));
}

void Relaxation::set_row(std::size_t index, presolve::BudgetRow row) {
  CoarseRow coarse;
  if (row.is_ordered()) {
    coarse.weights = coarse_weights(row.weights, most_blocks);
    coarse.weights.push_back(coarse.weights.back());
    CompensatedSum total;
    coarse.totals = {0};
    for (const double weight : coarse.weights) {
      total.add(weight);
      coarse.totals.push_back(total.value());
    }
  } else if (const base::CommonStep common_step(row.costs); common_step.step() >= 1) {
    row.capacity = std::min(row.capacity, common_step.round_down(row.capacity) * (1 + 1e-14));
  }
  if (row.capacity <= 0) row.capacity = capacity_above_zero(*candidates_, row);
  row.capacity = std::max(row.capacity, std::numeric_limits<double>::min());
  presolve::require_comparable(total_reward_, row.capacity);

  rows_.resize(std::max(rows_.size(), index + 1));
  coarse_rows_.resize(rows_.size());
  rows_[index] = std::move(row);
  coarse_rows_[index] = std::move(coarse);

  steps_ = {0};
  for (Index position = 1; position < candidates_->count(); ++position) {
    const auto steps_here = [&](const CoarseRow& other) {
      return !other.weights.empty() && other.weights[position] < other.weights[position - 1];
    };
    if (std::ranges::any_of(coarse_rows_, steps_here)) steps_.push_back(position);
  }
}

std::uint64_t Relaxation::work_of(Pass pass, const Region& region) const {
  const std::size_t count = candidates_->count();
  const std::size_t pricing = 300 + (count * (4 + (2 * rows_.size())));
  if (pass == Pass::exact) return pricing + (6 * count) + (region.cell_count() / 2);
  return pricing + (count * (20 + std::min(steps_.size(), 2 * most_blocks)));
}

PricedItems Relaxation::priced_items(Pass pass, std::span<const double> multipliers,
                                     std::span<const double> charges) const {
  PricedItems items{.sizes = candidates_->sizes,
                    .gains = candidates_->rewards,
                    .weights = std::vector<double>(candidates_->count() + 1)};
  add_multiple(items.gains, -1, charges);
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    const presolve::BudgetRow& row = rows_[index];
    if (multipliers[index] == 0) continue;
    const double multiplier = multipliers[index] / row.capacity;
    add_multiple(items.gains, -multiplier, row.costs);
    add_multiple(items.weights, multiplier,
                 pass == Pass::exact ? row.weights : coarse_rows_[index].weights);
  }
  return items;
}

Column Relaxation::best_column(const Region& region, Pass pass, std::span<const double> multipliers,
                               std::span<const double> charges) const {
  const PricedItems items = priced_items(pass, multipliers, charges);
  Column column;
  column.ranks =
      pass == Pass::exact ? best_set_in(region, items) : best_relaxed_set(region, items, steps_);
  column.reward = candidates_->reward(column.ranks);
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    const presolve::BudgetRow& row = rows_[index];
    const double use =
        pass == Pass::relaxed && row.is_ordered()
            ? relaxed_norm(region, items.sizes, coarse_rows_[index].totals, column.ranks)
            : row.use(*candidates_, column.ranks);
    column.slacks.push_back((row.capacity - use) / row.capacity);
  }
  return column;
}

// A pass may miss the best set by the rounding of sums as large as these.
double Relaxation::margin(Pass pass, std::span<const double> multipliers, const Column& column,
                          double more_magnitude, std::size_t more_terms) const {
  double magnitude = total_reward_ + more_magnitude;
  for (std::size_t index = 0; index < multipliers.size(); ++index) {
    magnitude += multipliers[index] * (2 - column.slacks[index]);
  }
  const auto terms = static_cast<double>(candidates_->count() + rows_.size() + more_terms + 8);
  const double share = 4 * terms * std::numeric_limits<double>::epsilon();
  return magnitude * (pass == Pass::exact ? share : std::max(1e-9, 8 * share));
}

RegionBound Relaxation::bound(const Region& region, Pass pass, std::vector<double> multipliers,
                              double cutoff, const Stop& stop) const {
  multipliers.resize(rows_.size());
  kernels::Kelley search(
      multipliers, cutoff,
      std::min(40 + (12 * rows_.size()), affordable_columns(*candidates_, stop)));
  RegionBound found;
  for (bool goes_on = true; goes_on && (found.columns.empty() || !stop.requested());) {
    const Column& column = found.columns.emplace_back(best_column(region, pass, search.point()));
    goes_on = search.observe({.value = column.priced(search.point()),
                              .subgradient = column.slacks,
                              .margin = margin(pass, search.point(), column)});
  }
  for (std::size_t k = 0; k < found.columns.size(); ++k)
    found.columns[k].share = search.shares()[k];
  found.pass = pass;
  found.bound = search.bound();
  found.margin = search.margin();
  found.multipliers.budgets = search.best_point();
  found.passes = found.columns.size();
  found.work = found.passes * work_of(pass, region);
  return found;
}

double Relaxation::fix_by_reduced_cost(Region& region, const RegionBound& bound,
                                       double cutoff) const {
  const PricedItems items = priced_items(bound.pass, bound.multipliers.budgets, bound.charges);
  if (bound.pass == Pass::relaxed) {
    return bound.bound + bound.margin -
           fix_by_costs(region, items, bound.bound + bound.margin - cutoff);
  }
  constexpr std::size_t most_cells = std::size_t{1} << 24;  // keeps the time limit
  if (region.cell_count() > most_cells) return -std::numeric_limits<double>::infinity();
  const double constant = total_of(bound.multipliers.budgets) + bound.dual_constant + bound.margin;
  return constant + fix_by_paths(region, items, cutoff - constant);
}

}  // namespace normpack::automatic
