#include "kernels/lp/primal_dual.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>
#include <utility>

namespace normpack::kernels {
namespace {

// The amount to take off each positive number so that those left above 0 sum to at most `most`
// (Michelot).
double simplex_shift(std::span<const double> positive, double total, double most) {
  if (total <= most) return 0;
  std::size_t count = positive.size();
  while (true) {
    const double shift = (total - most) / static_cast<double>(count);
    std::size_t kept = 0;
    total = 0;
    for (const double value : positive) {
      kept += value > shift ? 1 : 0;
      total += value > shift ? value : 0;
    }
    if (kept >= count || kept == 0) return shift;
    count = kept;
  }
}

double distance(std::span<const double> from, std::span<const double> to) {
  double total = 0;
  for (std::size_t k = 0; k < from.size(); ++k) total += (from[k] - to[k]) * (from[k] - to[k]);
  return std::sqrt(total);
}

double length_of(std::span<const double> vector) {
  return std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0));
}

// A column with no objective is worth what it holds in the rows that have a unit.
double worth_of(const BlockLp& lp, std::size_t column, double richest,
                std::span<const double> units) {
  double worth = richest > 0 ? std::abs(lp.objective[column]) / richest : 1;
  if (lp.objective[column] != 0) return worth;
  for (const std::size_t k : std::views::iota(lp.starts[column], lp.starts[column + 1])) {
    if (units[lp.rows[k]] > 0) worth += std::abs(lp.values[k]) / units[lp.rows[k]];
  }
  return worth;
}

// Each column passes its worth on to those of its rows that have no unit yet.
void spread_units(const BlockLp& lp, double richest, std::vector<double>& units) {
  std::vector<double> amounts(units.size());
  std::vector<double> worths(units.size());
  for (std::size_t j = 0; j < lp.column_count(); ++j) {
    const double worth = worth_of(lp, j, richest, units);
    for (const std::size_t k : std::views::iota(lp.starts[j], lp.starts[j + 1])) {
      if (worth == 0 || lp.values[k] == 0) continue;
      amounts[lp.rows[k]] += std::abs(lp.values[k]);
      worths[lp.rows[k]] += worth;
    }
  }
  for (std::size_t row = 0; row < units.size(); ++row) {
    const double unit = worths[row] > 0 ? amounts[row] / worths[row] : 0;
    if (units[row] == 0 && std::isnormal(unit)) units[row] = unit;
  }
}

// For each row, the amount of it that earns about as much as the richest column, so that in these
// units all multipliers are of one order.
std::vector<double> row_units(const BlockLp& lp) {
  constexpr int longest_chain = 5;  // choice, load, total, excess, budget
  double richest = 0;
  for (const double gain : lp.objective) richest = std::max(richest, std::abs(gain));
  std::vector<double> units(lp.limits.size());
  for (int round = 0; round < longest_chain && std::ranges::count(units, 0.0) > 0; ++round) {
    spread_units(lp, richest, units);
  }
  std::vector<double> largest(units.size());
  for (std::size_t k = 0; k < lp.rows.size(); ++k) {
    largest[lp.rows[k]] = std::max(largest[lp.rows[k]], std::abs(lp.values[k]));
  }
  for (std::size_t row = 0; row < units.size(); ++row) {
    if (units[row] == 0) units[row] = std::isnormal(largest[row]) ? largest[row] : 1;
  }
  return units;
}

}  // namespace

PrimalDual::PrimalDual(BlockLp lp, const LpPoint& start)
    : lp_(std::move(lp)),
      block_scales_(lp_.block_count(), 1),
      activity_(lp_.limits.size()),
      work_(20 * lp_.pass_work()) {
  scale();
  std::vector<double> values = start.values;
  std::vector<double> multipliers = start.multipliers;
  values.resize(lp_.column_count());
  multipliers.resize(lp_.limits.size());
  for (std::size_t block = 0; block < lp_.block_count(); ++block) {
    const Index end = lp_.blocks[block + 1];
    for (Index j = lp_.blocks[block]; j < end; ++j) values[j] *= block_scales_[block];
    trial_.resize(std::max<std::size_t>(trial_.size(), 2 * std::size_t{end - lp_.blocks[block]}));
  }
  for (std::size_t row = 0; row < multipliers.size(); ++row) {
    multipliers[row] *= row_scales_[row] / objective_scale_;
    if (!std::isfinite(multipliers[row])) multipliers[row] = 0;
  }
  primal_.start_at(std::move(values));
  dual_.start_at(std::move(multipliers));
  primal_weight_ = start.primal_weight > 0 ? start.primal_weight
                                           : length_of(lp_.objective) / length_of(block_scales_);
  if (!std::isnormal(primal_weight_)) primal_weight_ = 1;
}

// After Pock and Chambolle's scaling, A has a norm of at most 1.
void PrimalDual::scale() {
  row_scales_ = row_units(lp_);
  for (std::size_t k = 0; k < lp_.rows.size(); ++k) lp_.values[k] /= row_scales_[lp_.rows[k]];
  equilibrate();
  for (std::size_t row = 0; row < lp_.limits.size(); ++row) {
    lp_.limits[row] = std::min(lp_.limits[row] / row_scales_[row], 1e100);
  }
  double richest = 0;
  for (const double gain : lp_.objective) richest = std::max(richest, std::abs(gain));
  if (richest > 0) objective_scale_ = richest;
  for (std::size_t block = 0; block < lp_.block_count(); ++block) {
    for (Index j = lp_.blocks[block]; j < lp_.blocks[block + 1]; ++j) {
      lp_.objective[j] = lp_.objective[j] / objective_scale_ / block_scales_[block];
    }
  }
}

void PrimalDual::equilibrate() {
  const auto divisor = [](double size) { return std::sqrt(std::max(size, 1e-8)); };
  std::vector<double> by_row(lp_.limits.size());
  std::vector<double> by_block(lp_.block_count());
  for (std::size_t block = 0; block < lp_.block_count(); ++block) {
    for (Index j = lp_.blocks[block]; j < lp_.blocks[block + 1]; ++j) {
      double own = 0;
      for (std::size_t k = lp_.starts[j]; k < lp_.starts[j + 1]; ++k) {
        own += std::abs(lp_.values[k]);
        by_row[lp_.rows[k]] += std::abs(lp_.values[k]);
      }
      by_block[block] = std::max(by_block[block], own);
    }
  }
  for (std::size_t row = 0; row < by_row.size(); ++row) {
    by_row[row] = by_row[row] > 0 ? divisor(by_row[row]) : 1;
    row_scales_[row] *= by_row[row];
  }
  for (std::size_t block = 0; block < lp_.block_count(); ++block) {
    const double own = divisor(by_block[block]);
    block_scales_[block] *= own;
    const std::size_t end = lp_.starts[lp_.blocks[block + 1]];
    for (std::size_t k = lp_.starts[lp_.blocks[block]]; k < end; ++k) {
      lp_.values[k] /= own * by_row[lp_.rows[k]];
    }
  }
}

void PrimalDual::iterate(std::size_t count) {
  for (std::size_t done = 0; done < count; ++done) {
    const double length = step();
    ++iterations_;
    if (since_restart_++ == 0) first_length_ = last_length_ = length;
    const bool stalls = length <= 0.8 * first_length_ && length > last_length_;
    const bool is_long = 3 * since_restart_ >= iterations_;
    last_length_ = length;
    if (since_restart_ >= 16 && (length <= 0.2 * first_length_ || stalls || is_long)) restart();
  }
  work_ += 2 * count * lp_.pass_work();
}

double PrimalDual::step() {
  const double tau = 0.998 / primal_weight_;
  const double sigma = 0.998 * primal_weight_;
  const double pull = 1 / static_cast<double>(since_restart_ + 2);
  const auto ascended = [&](Index j) {
    double gain = lp_.objective[j];
    for (std::size_t k = lp_.starts[j]; k < lp_.starts[j + 1]; ++k) {
      gain -= dual_.current[lp_.rows[k]] * lp_.values[k];
    }
    return primal_.current[j] + (tau * gain);
  };
  double primal_length = 0;
  const auto move = [&](Index j, double to) {
    const double reflected = (2 * to) - primal_.current[j];
    primal_length += primal_.advance(j, to, pull);
    if (reflected == 0) return;
    for (std::size_t k = lp_.starts[j]; k < lp_.starts[j + 1]; ++k) {
      activity_[lp_.rows[k]] += reflected * lp_.values[k];
    }
  };
  const std::span<double> positive = std::span(trial_).subspan(trial_.size() / 2);
  for (std::size_t block = 0; block < lp_.block_count(); ++block) {
    const Index first = lp_.blocks[block];
    const Index size = lp_.blocks[block + 1] - first;
    if (size == 1) {
      const double least = lp_.is_required(block) ? block_scales_[block] : 0;
      move(first, std::min(std::max(ascended(first), least), block_scales_[block]));
      continue;
    }
    double highest = -HUGE_VAL;
    for (Index k = 0; k < size; ++k) highest = std::max(highest, trial_[k] = ascended(first + k));
    // Once the highest is at the limit, the projection meets the equation.
    const double lift = lp_.is_required(block) ? block_scales_[block] - highest : 0;
    double total = 0;
    std::size_t count = 0;
    for (Index k = 0; k < size; ++k) {
      positive[count] = trial_[k] = std::max(0.0, trial_[k] + lift);
      total += trial_[k];
      count += trial_[k] > 0 ? 1 : 0;
    }
    const double shift = simplex_shift(positive.first(count), total, block_scales_[block]);
    for (Index k = 0; k < size; ++k) move(first + k, std::max(0.0, trial_[k] - shift));
  }
  double dual_length = 0;
  for (std::size_t row = 0; row < activity_.size(); ++row) {
    const double excess = std::exchange(activity_[row], 0) - lp_.limits[row];
    dual_length += dual_.advance(row, std::max(0.0, dual_.current[row] + (sigma * excess)), pull);
  }
  return std::sqrt((primal_length * primal_weight_) + (dual_length / primal_weight_));
}

void PrimalDual::restart() {
  const double balance =
      distance(dual_.stepped, dual_.anchor) / distance(primal_.stepped, primal_.anchor);
  if (!std::isnan(balance)) {
    primal_weight_ *= std::sqrt(std::clamp(balance / primal_weight_, 1.0 / 16, 16.0));
    primal_weight_ = std::clamp(primal_weight_, 1e-9, 1e9);
  }
  primal_.anchor = primal_.current = primal_.stepped;
  dual_.anchor = dual_.current = dual_.stepped;
  since_restart_ = 0;
}

LpPoint PrimalDual::point() const {
  LpPoint found{primal_.stepped, dual_.stepped, primal_weight_};
  for (std::size_t block = 0; block < lp_.block_count(); ++block) {
    for (Index j = lp_.blocks[block]; j < lp_.blocks[block + 1]; ++j) {
      found.values[j] /= block_scales_[block];
    }
  }
  for (std::size_t row = 0; row < row_scales_.size(); ++row) {
    double& multiplier = found.multipliers[row];
    multiplier *= objective_scale_ / row_scales_[row];
    if (!std::isfinite(multiplier)) multiplier = 0;
  }
  return found;
}

double PrimalDual::primal_estimate() const {
  std::vector<double> activity(lp_.limits.size());
  double value = 0;
  for (std::size_t j = 0; j < lp_.column_count(); ++j) {
    value += lp_.objective[j] * primal_.stepped[j];
    for (std::size_t k = lp_.starts[j]; k < lp_.starts[j + 1]; ++k) {
      activity[lp_.rows[k]] += primal_.stepped[j] * lp_.values[k];
    }
  }
  // A row's multiplier may still be far too low, so it is charged for the steps to come too.
  for (std::size_t row = 0; row < activity.size(); ++row) {
    const double excess = std::max(0.0, activity[row] - lp_.limits[row]);
    value -= excess * ((1.5 * dual_.stepped[row]) + (50 * primal_weight_ * excess));
  }
  return lp_.offset + (value * objective_scale_);
}

}  // namespace normpack::kernels
