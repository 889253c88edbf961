#include "auto/general/search/objective_costs.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <ranges>

#include "base/bisection.hpp"

namespace normpack::automatic {
namespace {

constexpr std::size_t most_steps = 4;

// The integral of clamp(u / width, 0, 1) up to `excess`.
double huber(double excess, double width) {
  if (excess <= 0) return 0;
  return excess < width ? excess * excess / (2 * width) : excess - (width / 2);
}

// Above every entry.
double ceiling_of(const NumberedVector& vector) {
  const auto& sizes = vector.is_over_used ? vector.machine_sizes : vector.item_sizes;
  const double total = std::reduce(sizes.begin(), sizes.end());
  double highest = 0;
  for (const NumberedVector::Entry& entry : vector.entries) {
    highest = std::max(highest, std::min(entry.base + total, entry.capacity) * entry.scale);
  }
  return std::isnormal(highest) ? highest : 1;
}

}  // namespace

double ObjectiveCosts::Term::at(Index entry, double value) const {
  if (cost->separable != nullptr) {
    // Far past the limit a cost may be infinite, and differences of those have no meaning.
    const double most = 1e6 * cost->separable->capacity(cost->limit);
    return value > 0 ? cost->slope * std::min(most, cost->separable->cost(value, cost->limit)) : 0;
  }
  if (!thresholds.empty()) return thresholds[entry].at(value);
  double total = tail * value;
  for (const Step& step : steps)
    total += step.weight * huber(value - step.starts[entry], step.width);
  return total;
}

ObjectiveCosts::ObjectiveCosts(const Constraints& constraints, const Columns& columns)
    : columns_(&columns) {
  for (std::size_t v = 0; v < constraints.vectors.size(); ++v) {
    if (!constraints.vectors[v].costs.empty()) track(constraints.vectors[v], v);
  }
}

void ObjectiveCosts::track(const NumberedVector& vector, std::size_t number) {
  Tracked& tracked = tracked_.emplace_back(&vector, number);
  const std::size_t count = vector.entries.size();
  tracked.parts.resize(vector.part_count);
  for (Index e = 0; e < count; ++e) {
    tracked.parts[vector.entries[e].part].push_back(e);
    if (!vector.is_by_choice) tracked.totals.push_back(vector.entries[e].base);
  }
  if (vector.is_over_used) tracked.users.resize(vector.item_key_count * columns_->pool_of.size());
  for (const TermCost& cost : vector.costs) {
    is_exact_ = is_exact_ && cost.is_exact && cost.ordered.steps.empty();
    const OrderedNorm norm =
        vector.is_by_choice ? cost.ordered : cost.ordered.coarsened(most_steps);
    Term& term = tracked.terms.emplace_back(&cost, norm.tail);
    for (const OrderedNorm::Step& step : norm.steps) {
      if (vector.is_by_choice) {
        term.tail += step.weight;
      } else {
        term.steps.push_back({step, ceiling_of(vector), {}, std::vector<double>(count)});
      }
    }
    for (Index e = 0; e < tracked.totals.size(); ++e) {
      estimate_ += term.at(e, tracked.totals[e] * vector.entries[e].scale);
    }
  }
  work_ += 20 * count;
}

inline double ObjectiveCosts::shift(Tracked& tracked, Assignment choice, double sign) {
  const NumberedVector& vector = *tracked.vector;
  const Index item = columns_->all[choice.column].item;
  const double size = vector.size_of(item, choice.machine);
  if (size == 0) return 0;
  if (vector.is_over_used) {
    Index& users =
        tracked.users[(vector.item_key(item) * columns_->pool_of.size()) + choice.machine];
    earlier_users_.emplace_back(&users, users);
    users = sign > 0 ? users + 1 : users - 1;
    if (users > (sign > 0 ? 1U : 0U)) return 0;
  }
  const Index number = vector.entry_of(item, choice.machine);
  double change = 0;
  if (vector.is_by_choice) {
    for (const Term& term : tracked.terms) change += sign * term.at(number, size);
    return change;
  }
  const NumberedVector::Entry& entry = vector.entries[number];
  double& total = tracked.totals[number];
  const double from = total;
  earlier_totals_.emplace_back(&total, from);
  total += sign * size;
  if (total - entry.base < 1e-9 * size) total = entry.base;  // decimals may not cancel exactly
  for (const Term& term : tracked.terms) {
    change += term.at(number, total * entry.scale) - term.at(number, from * entry.scale);
    work_ += term.cost->separable != nullptr ? 30 : 4 * term.steps.size();
  }
  return change;
}

double ObjectiveCosts::shift(const Move& move) {
  earlier_totals_.clear();
  earlier_users_.clear();
  double change = 0;
  for (Tracked& tracked : tracked_) {
    for (const Assignment choice : move.removed()) change += shift(tracked, choice, -1);
    for (const Assignment choice : move.added()) change += shift(tracked, choice, 1);
    work_ += 8 * (move.removed().size() + move.added().size());
  }
  return change;
}

double ObjectiveCosts::change(const Move& move) {
  const double change = shift(move);
  for (const auto& [total, earlier] : std::views::reverse(earlier_totals_)) *total = earlier;
  for (const auto& [users, earlier] : std::views::reverse(earlier_users_)) *users = earlier;
  return change;
}

void ObjectiveCosts::apply(const Move& move) {
  estimate_ += shift(move);
  choice_count_ = choice_count_ + move.added().size() - move.removed().size();
}

std::vector<double> ObjectiveCosts::entries(const Tracked& tracked, Index part) {
  std::vector<double> found;
  found.reserve(tracked.parts[part].size());
  for (const Index e : tracked.parts[part])
    found.push_back(tracked.totals[e] * tracked.vector->entries[e].scale);
  return found;
}

// By part, the largest first.
std::vector<std::vector<double>> ObjectiveCosts::entries(const Tracked& tracked,
                                                         std::span<const Assignment> choices) {
  const NumberedVector& vector = *tracked.vector;
  std::vector<std::vector<double>> found(vector.part_count);
  for (Index part = 0; part < found.size() && !vector.is_by_choice; ++part)
    found[part] = entries(tracked, part);
  for (const Assignment choice : vector.is_by_choice ? choices : std::span<const Assignment>()) {
    if (!choice.exists()) continue;
    const Index item = columns_->all[choice.column].item;
    found[vector.entries[vector.entry_of(item, choice.machine)].part].push_back(
        vector.size_of(item, choice.machine));
  }
  for (std::vector<double>& part : found) {
    std::ranges::sort(part, std::greater{});
    work_ += 60 + (35 * part.size());
  }
  return found;
}

double ObjectiveCosts::value(std::span<const Assignment> choices) {
  double total = 0;
  for (const Tracked& tracked : tracked_) {
    for (const std::vector<double>& part : entries(tracked, choices)) {
      for (const TermCost& cost : tracked.vector->costs) {
        const Norm& norm = *cost.term->norm;
        total += cost.term->weight * norm_value(norm, part);
        work_ += (20 + (3 * part.size())) * (norm.capability<NormValue>() != nullptr ? 1 : 64);
      }
    }
  }
  return total;
}

void ObjectiveCosts::set_thresholds(std::span<const Assignment> choices, double scale) {
  for (Tracked& tracked : tracked_) {
    for (Term& term : tracked.terms) {
      if (!tracked.vector->is_by_choice || term.cost->ordered.steps.empty()) continue;
      const std::vector<std::vector<double>> own = entries(tracked, choices);
      term.thresholds.clear();
      for (const NumberedVector::Entry& entry : tracked.vector->entries) {
        term.thresholds.emplace_back(term.cost->ordered, own[entry.part], scale);
      }
    }
  }
}

// An entry's price is shared among the steps by their weights.
void ObjectiveCosts::take_multipliers(const Guide& guide) {
  for (Tracked& tracked : tracked_) {
    if (guide.entry_prices.empty()) return;
    const std::vector<double>& prices = guide.entry_prices[tracked.number];
    double tails = 0;
    double weights = 0;
    for (const Term& term : tracked.terms) {
      tails += term.tail;
      for (const Step& step : term.steps) weights += step.weight;
    }
    std::vector<double> multipliers;
    for (Index e = 0; e < tracked.totals.size(); ++e) {
      const double share = ((prices[e] / tracked.vector->entries[e].scale) - tails) / weights;
      multipliers.push_back(std::isfinite(share) ? std::clamp(share, 0.0, 1.0) : 0);
    }
    for (Term& term : tracked.terms) {
      for (Step& step : term.steps) step.multipliers = multipliers;
    }
  }
}

void ObjectiveCosts::update(double softness) {
  for (Tracked& tracked : tracked_) {
    tracked.held = 0;
    for (Index e = 0; e < tracked.totals.size(); ++e) {
      tracked.held +=
          (tracked.totals[e] - tracked.vector->entries[e].base) * tracked.vector->entries[e].scale;
    }
    if (!std::isnormal(tracked.held)) continue;
    for (Term& term : tracked.terms) {
      for (Step& step : term.steps) update(tracked, step, softness);
    }
  }
}

// In each part, t makes the slopes total k.
void ObjectiveCosts::update(const Tracked& tracked, Step& step, double softness) {
  constexpr double damping = 0.01;
  const auto count = static_cast<double>(step.count);
  const double mean_slope = std::min(1.0, count * static_cast<double>(tracked.parts.size()) /
                                              static_cast<double>(tracked.totals.size()));
  step.width = softness * tracked.held / static_cast<double>(choice_count_) / mean_slope;
  step.multipliers.resize(tracked.totals.size(), mean_slope);
  for (Index part = 0; part < tracked.parts.size(); ++part) {
    std::vector<double> shifted = entries(tracked, part);
    if (shifted.empty()) continue;
    for (std::size_t k = 0; k < shifted.size(); ++k) {
      shifted[k] += step.width * step.multipliers[tracked.parts[part][k]];
    }
    const auto slope = [&](double value, double t) {
      return std::clamp((value - t) / step.width, 0.0, 1.0);
    };
    const auto [least, most] = std::ranges::minmax(shifted);
    const double threshold = base::bisected({least - step.width, most}, 30, [&](double t) {
                               double total = 0;
                               for (const double value : shifted) total += slope(value, t);
                               return total >= count;
                             }).passing;
    for (std::size_t k = 0; k < shifted.size(); ++k) {
      const Index e = tracked.parts[part][k];
      step.multipliers[e] = std::lerp(step.multipliers[e], slope(shifted[k], threshold), damping);
      step.starts[e] = threshold - (step.width * step.multipliers[e]);
    }
    work_ += 100 + (60 * shifted.size());
  }
}

}  // namespace normpack::automatic
