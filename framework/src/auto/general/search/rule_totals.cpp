#include "auto/general/search/rule_totals.hpp"

#include <algorithm>
#include <cmath>

namespace normpack::automatic {
namespace {

double mean_coefficient(const RuleRow& row) {
  double total = 0;
  for (const RuleRow::Term& term : row.terms) total += std::abs(term.coefficient);
  if (row.machines && !row.machines->factors.empty()) total *= std::abs(row.machines->factors[0]);
  return std::isnormal(total) ? total / static_cast<double>(row.terms.size()) : 1;
}

}  // namespace

RuleTotals::RuleTotals(const RuleIndex& rules, const Columns& columns)
    : rules_(&rules), columns_(&columns) {
  for (Index number = 0; number < rules.rows().size(); ++number) {
    add_totals(number, *rules.rows()[number]);
  }
  set_weights(1);
}

void RuleTotals::add_totals(Index number, const RuleRow& row) {
  const std::size_t most_held = row.terms.size() + Move::most_choices;
  const bool is_sparse =
      row.part_count() > 4 * most_held && row.ranges.empty() && row.range.admits(0);
  // Decimals may not cancel exactly.
  const double noise = 1e-12 * mean_coefficient(row);
  for (Index part = 0; part < (is_sparse ? most_held : row.part_count()); ++part) {
    const auto [lowest, highest] = row.range_of(part);
    totals_.push_back({{.capacity = highest + noise + (1e-13 * std::abs(highest))},
                       lowest - noise - (1e-13 * std::abs(lowest)),
                       number,
                       part});
    broken_count_ += totals_.back().violation_at(0) > 0 ? 1 : 0;
  }
  starts_.push_back(totals_.size());
}

RuleTotals::Total& RuleTotals::total_of(Index row, Index part) {
  const auto own = std::span(totals_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  if (own.size() == rules_->rows()[row]->part_count()) return own[part];
  work_ += own.size();
  const auto found = std::ranges::find(own, part, &Total::part);
  if (found != own.end()) return *found;
  Total& spare = *std::ranges::min_element(own, {}, [&](const Total& total) {
    return std::pair(total.last_move == moves_, std::abs(total.used));
  });
  spare.part = part;
  spare.used = 0;
  return spare;
}

void RuleTotals::shift(const Move& move) {
  journal_.clear();
  ++moves_;
  const auto add = [&](Assignment choice, double sign) {
    for (const auto [number, term] : rules_->of_item(columns_->all[choice.column].item)) {
      const RuleRow& row = *rules_->rows()[number];
      const double amount = row.amount(*term, choice.machine);
      work_ += 12;
      if (amount == 0) continue;
      Total& total = total_of(number, row.part_of(choice.machine));
      if (std::exchange(total.last_move, moves_) != moves_)
        journal_.emplace_back(&total, total.used);
      total.used += sign * amount;
    }
  };
  for (const Assignment choice : move.removed()) add(choice, -1);
  for (const Assignment choice : move.added()) add(choice, 1);
}

double RuleTotals::penalty_change(const Move& move) {
  if (empty()) return 0;
  shift(move);
  double change = 0;
  for (const auto& [total, before] : journal_) {
    const double after = std::exchange(total->used, before);
    change += total->weight * (total->violation_at(after) - total->violation_at(before));
  }
  return change;
}

std::optional<RuleTotals::Violation> RuleTotals::worst_after(const Move& move) {
  shift(move);
  std::optional<Violation> worst;
  double most = 0;
  for (const auto& [total, before] : journal_) {
    const double after = std::exchange(total->used, before);
    const double rise = total->weight * (total->violation_at(after) - total->violation_at(before));
    if (rise <= most) continue;
    most = rise;
    worst = {total->row, total->part, after < total->lowest};
  }
  return worst;
}

void RuleTotals::apply(const Move& move) {
  if (empty()) return;
  shift(move);
  for (const auto& [total, before] : journal_) {
    broken_count_ +=
        (total->violation_at(total->used) > 0 ? 1 : 0) - (total->violation_at(before) > 0 ? 1 : 0);
  }
}

void RuleTotals::set_weights(double penalty) {
  for (Index row = 0; row + 1 < starts_.size(); ++row) {
    const double weight = penalty / mean_coefficient(*rules_->rows()[row]);
    for (std::size_t k = starts_[row]; k < starts_[row + 1]; ++k) totals_[k].least_weight = weight;
    work_ += 10 + rules_->rows()[row]->terms.size();
  }
  adapt_weights(0, 0);
}

void RuleTotals::adapt_weights(double broken, double satisfied) {
  violations_.clear();
  for (Total& total : totals_) {
    const bool is_broken = total.violation_at(total.used) > 0;
    total.adapt(is_broken, broken, satisfied);
    if (is_broken) violations_.push_back({total.row, total.part, total.used < total.lowest});
  }
  work_ += 4 * totals_.size();
}

}  // namespace normpack::automatic
