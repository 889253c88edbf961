#include "auto/general/search/usage.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace normpack::automatic {
namespace {

// Scaled onto the limit, so that even loads may all rise to it. Sizes cannot rise.
ThresholdCost thresholds_at(const OrderedNorm& norm, Entries entries, double limit,
                            bool is_by_choice) {
  const double value = norm.value(entries);
  const double scale = value > 0 ? limit / value * (1 - 1e-14) : 1;
  return {norm, entries, is_by_choice || !std::isfinite(scale) ? std::min(1.0, scale) : scale};
}

}  // namespace

double Usage::Costs::at(Index part, double entry) const {
  if (limit->kind == Limit::Kind::ordered) return thresholds[part].at(entry);
  const double own = limit->by_part[part];
  // Past the limit a cost may be infinite, and differences of those have no meaning.
  return entry > 0 && std::isfinite(own)
             ? std::min(limit->separable->cost(entry, own), (4 * rows[part].capacity) + 1)
             : 0;
}

Usage::Costs Usage::costs_of(const Limit& limit, const NumberedVector& vector) {
  Costs costs{&limit, std::vector<Row>(vector.part_count), {}};
  const ThresholdCost linear({{}, limit.ordered.tail}, {}, 1);
  costs.thresholds.resize(limit.kind == Limit::Kind::ordered ? vector.part_count : 0, linear);
  for (Index part = 0; part < vector.part_count; ++part) {
    const double own = limit.by_part[part];
    const bool is_separable = limit.kind == Limit::Kind::separable && std::isfinite(own);
    costs.rows[part].capacity = is_separable ? limit.separable->capacity(own) : own;
  }
  for (const NumberedVector::Entry& entry : vector.entries) {
    costs.rows[entry.part].used += costs.at(entry.part, entry.base * entry.scale);
  }
  return costs;
}

Usage::Usage(const Constraints& constraints, const Columns& columns) : columns_(&columns) {
  for (const NumberedVector& vector : constraints.vectors) {
    Tracked& tracked = tracked_.emplace_back(&vector);
    for (const NumberedVector::Entry& entry : vector.entries) {
      if (!vector.is_by_choice) tracked.totals.push_back({{entry.base, entry.capacity}});
    }
    if (vector.is_over_used) tracked.users.resize(vector.item_key_count * columns.pool_of.size());
    const auto& sizes = vector.item_sizes;
    tracked.mean_size = std::reduce(sizes.begin(), sizes.end()) / static_cast<double>(sizes.size());
    for (const Limit& limit : vector.limits) {
      if (limit.kind == Limit::Kind::oracle) {
        tracked.oracles.push_back(&limit);
      } else {
        tracked.costs.push_back(costs_of(limit, vector));
      }
    }
    journal_.resize(journal_.size() + (2 * Move::most_choices * (1 + tracked.costs.size())));
    work_ += (10 * vector.entries.size() * (1 + vector.limits.size())) + sizes.size();
  }
  for_each_row([&](const Row& row) { broken_ += row.excess() > 0 ? 1 : 0; });
}

void Usage::for_each_row(const auto& visit) {
  for (Tracked& tracked : tracked_) {
    std::ranges::for_each(tracked.totals, visit);
    for (Costs& costs : tracked.costs) std::ranges::for_each(costs.rows, visit);
    work_ += 3 * (tracked.totals.size() + (tracked.costs.size() * tracked.vector->part_count));
  }
}

inline double Usage::change(Row& row, double amount) {
  journal_[journal_size_++] = {&row, row.used};
  const double before = row.excess();
  row.used += amount;
  return row.weight * (row.excess() - before);
}

inline double Usage::shift(Tracked& tracked, Assignment choice, double sign, Shift& made) {
  const NumberedVector& vector = *tracked.vector;
  const Index item = columns_->all[choice.column].item;
  const double size = vector.size_of(item, choice.machine);
  if (size == 0) return 0;
  if (vector.is_over_used) {
    Index& users =
        tracked.users[(vector.item_key(item) * columns_->pool_of.size()) + choice.machine];
    users = sign > 0 ? users + 1 : users - 1;
    if (users > (sign > 0 ? 1U : 0U)) return 0;
  }
  const Index number = vector.entry_of(item, choice.machine);
  const NumberedVector::Entry& entry = vector.entries[number];
  double penalty = 0;
  if (vector.is_by_choice) {
    made = {entry.part, sign > 0 ? 0 : size, sign > 0 ? size : 0};
    if (size > entry.capacity) return sign > 0 ? HUGE_VAL : 0;
  } else {
    Row& total = tracked.totals[number];
    const double from = total.used;
    // Decimals may not cancel exactly.
    const double rest = from + (sign * size) - entry.base;
    penalty = change(total, rest < 1e-9 * size ? entry.base - from : sign * size);
    made = {entry.part, from * entry.scale, total.used * entry.scale};
  }
  for (Costs& costs : tracked.costs) {
    penalty += change(costs.rows[entry.part],
                      costs.at(entry.part, made.to) - costs.at(entry.part, made.from));
  }
  return penalty;
}

double Usage::penalty_change(const Move& move, double most) {
  double penalty = 0;
  Shift unused;
  journal_size_ = 0;
  // With nothing broken, no later vector can make up for an earlier one.
  for (Tracked& tracked : tracked_) {
    for (const Assignment choice : move.removed()) penalty += shift(tracked, choice, -1, unused);
    for (const Assignment choice : move.added()) penalty += shift(tracked, choice, 1, unused);
    if (tracked.vector->is_over_used) {
      for (const Assignment choice : move.added()) restore_user(tracked, choice, -1);
      for (const Assignment choice : move.removed()) restore_user(tracked, choice, 1);
    }
    if (broken_ == 0 && penalty > most) break;
  }
  work_ += 10 + (7 * journal_size_);
  while (journal_size_ > 0) {
    const auto [row, used] = journal_[--journal_size_];
    row->used = used;
  }
  return penalty;
}

void Usage::restore_user(Tracked& tracked, Assignment choice, int sign) const {
  const NumberedVector& vector = *tracked.vector;
  const Index item = columns_->all[choice.column].item;
  if (vector.size_of(item, choice.machine) == 0) return;
  Index& users = tracked.users[(vector.item_key(item) * columns_->pool_of.size()) + choice.machine];
  users = sign > 0 ? users + 1 : users - 1;
}

bool Usage::apply(const Move& move, bool asks_oracles) {
  bool is_admitted = true;
  for (Tracked& tracked : tracked_) {
    std::array<Shift, 2 * Move::most_choices> shifts;
    std::size_t count = 0;
    const auto make = [&](Assignment choice, double sign) {
      journal_size_ = 0;
      shift(tracked, choice, sign, shifts[count++]);
      for (const auto& [row, used] : std::span(journal_).first(journal_size_)) {
        broken_ += (row->used > row->capacity ? 1 : 0) - (used > row->capacity ? 1 : 0);
      }
      work_ += 5 + (10 * journal_size_);
    };
    for (const Assignment choice : move.removed()) make(choice, -1);
    for (const Assignment choice : move.added()) make(choice, 1);
    if (tracked.sorted.empty()) continue;
    const bool asks = asks_oracles && is_admitted;
    is_admitted = ask_oracles(tracked, std::span(shifts).first(count), asks) && is_admitted;
  }
  return is_admitted;
}

bool Usage::ask_oracles(Tracked& tracked, std::span<const Shift> shifts, bool asks) {
  for (const auto& [part, from, to] : shifts) {
    std::vector<double>& sorted = tracked.sorted[part];
    if (from > 0) sorted.erase(std::ranges::lower_bound(sorted, from, std::greater{}));
    if (to > 0) sorted.insert(std::ranges::upper_bound(sorted, to, std::greater{}), to);
    work_ += 30 + (sorted.size() / 4);
  }
  for (std::size_t k = 0; asks && k < shifts.size(); ++k) {
    const Index part = shifts[k].part;
    const auto is_later_rise = [&](const Shift& s) { return s.part == part && s.to > s.from; };
    if (!is_later_rise(shifts[k]) || std::ranges::any_of(shifts.subspan(k + 1), is_later_rise)) {
      continue;
    }
    const std::vector<double>& sorted = tracked.sorted[part];
    for (const Limit* oracle : tracked.oracles) {
      const double limit = oracle->by_part[part];
      work_ += 50 + (4 * sorted.size());
      if (sorted.empty() || !std::isfinite(limit)) continue;
      if (!std::isfinite(sorted.front()) || !oracle->norm->within(sorted, limit)) return false;
    }
  }
  return true;
}

double Usage::crowding(Assignment choice) const {
  const Index item = columns_->all[choice.column].item;
  double sum = 0;
  for (const Tracked& tracked : tracked_) {
    const NumberedVector& vector = *tracked.vector;
    const double size = vector.size_of(item, choice.machine);
    if (vector.is_by_choice || vector.is_over_used || size == 0) continue;
    const Row& total = tracked.totals[vector.entry_of(item, choice.machine)];
    const double scale = std::isfinite(total.capacity)
                             ? 1 / total.capacity
                             : vector.entries[vector.entry_of(item, choice.machine)].scale;
    sum += size / tracked.mean_size * (total.used + size) * scale;
  }
  return sum;
}

std::vector<std::vector<double>> Usage::entries(const Tracked& tracked,
                                                std::span<const Assignment> choices) const {
  const NumberedVector& vector = *tracked.vector;
  std::vector<std::vector<double>> found(vector.part_count);
  const auto add = [&](Index number, double total) {
    const NumberedVector::Entry& entry = vector.entries[number];
    if (total * entry.scale > 0) found[entry.part].push_back(total * entry.scale);
  };
  for (Index number = 0; number < tracked.totals.size(); ++number) {
    add(number, tracked.totals[number].used);
  }
  for (const Assignment choice : vector.is_by_choice ? choices : std::span<const Assignment>()) {
    if (!choice.exists()) continue;
    const Index item = columns_->all[choice.column].item;
    add(vector.entry_of(item, choice.machine), vector.size_of(item, choice.machine));
  }
  for (std::vector<double>& part : found) std::ranges::sort(part, std::greater{});
  return found;
}

void Usage::start_asking_oracles(std::span<const Assignment> choices) {
  for (Tracked& tracked : tracked_) {
    if (!tracked.oracles.empty()) tracked.sorted = entries(tracked, choices);
  }
}

void Usage::set_thresholds(std::span<const Assignment> choices, const Guide* guide) {
  for (std::size_t v = 0; v < tracked_.size(); ++v) {
    Tracked& tracked = tracked_[v];
    for (Costs& costs : tracked.costs) {
      if (costs.limit->kind != Limit::Kind::ordered || costs.limit->ordered.steps.empty()) continue;
      const std::vector<std::vector<double>> own = entries(tracked, choices);
      const bool is_guided = guide != nullptr && !guide->entries[v].empty();
      for (Index part = 0; part < own.size(); ++part) {
        const double limit = costs.limit->by_part[part];
        if (!std::isfinite(limit)) continue;
        costs.thresholds[part] =
            thresholds_at(costs.limit->ordered, is_guided ? guide->entries[v][part] : own[part],
                          limit, tracked.vector->is_by_choice);
        Row& row = costs.rows[part];
        row.capacity = std::max(0.0, limit - costs.thresholds[part].constant());
        row.used = 0;
        for (const double entry : own[part]) row.used += costs.at(part, entry);
        work_ += 100 + (80 * own[part].size());
      }
    }
  }
  broken_ = 0;
  for_each_row([&](const Row& row) { broken_ += row.excess() > 0 ? 1 : 0; });
}

void Usage::set_weights(double reward) {
  const auto weigh = [&](std::vector<Row>& rows, double use) {
    for (const Row& row : rows) use += row.used;
    const double weight = std::isnormal(reward / use) ? reward / use : reward;
    for (Row& row : rows) row.weight = row.least_weight = weight;
  };
  for (Tracked& tracked : tracked_) {
    weigh(tracked.totals, 0);
    for (Costs& costs : tracked.costs) {
      double constants = 0;
      for (const ThresholdCost& cost : costs.thresholds) constants += cost.constant();
      weigh(costs.rows, constants);
    }
  }
}

void Usage::adapt_weights(double broken, double satisfied) {
  for_each_row([&](Row& row) { row.adapt(row.excess() > 0, broken, satisfied); });
}

}  // namespace normpack::automatic
