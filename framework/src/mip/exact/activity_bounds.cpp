#include "mip/exact/activity_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "normpack/toolkit/groups.hpp"

namespace normpack::mip {

ActivityBounds::ActivityBounds(const model::Model& model, std::span<const Index> order)
    : fleet_(model.problem->fleet.get()),
      rank_of_(order.size()),
      machine_of_(order.size(), absent_item),
      rows_at_(model.has_rows() ? order.size() : 0) {
  for (Index rank = 0; rank < order.size(); ++rank) rank_of_[order[rank]] = rank;
  for (const NamedRule& rule : model.rules) {
    for (const RuleRow& row : rule.stated->rows) add(row);
  }
}

void ActivityBounds::add(const RuleRow& row) {
  const auto number = static_cast<Index>(rows_.size());
  OrderedRow& ordered = rows_.emplace_back(OrderedRow{&row, row.terms});
  std::ranges::sort(ordered.terms, {},
                    [&](const auto& term) { return std::pair(rank_of_[term.item], term.machine); });
  if (row.machines && !row.machines->factors.empty()) {
    const auto [least, greatest] = std::ranges::minmax(row.machines->factors);
    ordered.least_factor = least;
    ordered.greatest_factor = greatest;
  }
  const double factor = std::max(-ordered.least_factor, ordered.greatest_factor);
  for (const RuleRow::Term& term : ordered.terms) {
    ordered.margin += 1e-9 * std::abs(term.coefficient) * factor;
    std::vector<Index>& numbers = rows_at_[rank_of_[term.item]];
    if (numbers.empty() || numbers.back() != number) numbers.push_back(number);
  }
}

bool ActivityBounds::may_hold(std::size_t decided) {
  if (decided == 0 || rows_.empty()) {
    return std::ranges::all_of(rows_, [&](const OrderedRow& row) { return row_may_hold(row, 0); });
  }
  return std::ranges::all_of(rows_at_[decided - 1],
                             [&](Index number) { return row_may_hold(rows_[number], decided); });
}

std::uint64_t ActivityBounds::take_steps() { return std::exchange(steps_, 0); }

// What the open terms can add to any one part. Of a job's options, only one counts.
TotalRange ActivityBounds::reach(const OrderedRow& ordered,
                                 std::span<const RuleRow::Term> open) const {
  const bool has_options = fleet_ != nullptr && !fleet_->takes_any_job;
  TotalRange all{0, 0};
  TotalRange of_job{0, 0};
  for (std::size_t k = 0; k < open.size(); ++k) {
    const double first = open[k].coefficient * ordered.least_factor;
    const double second = open[k].coefficient * ordered.greatest_factor;
    of_job = {std::min({of_job.lowest, first, second}), std::max({of_job.highest, first, second})};
    if (has_options && k + 1 < open.size() &&
        fleet_->job_of(open[k + 1].item) == fleet_->job_of(open[k].item)) {
      continue;
    }
    all = {all.lowest + of_job.lowest, all.highest + of_job.highest};
    of_job = {0, 0};
  }
  return all;
}

bool ActivityBounds::row_may_hold(const OrderedRow& ordered, std::size_t decided) {
  const RuleRow& row = *ordered.row;
  steps_ += ordered.terms.size() + row.part_count();
  totals_.assign(row.part_count(), 0);
  auto term = ordered.terms.begin();
  for (; term != ordered.terms.end() && rank_of_[term->item] < decided; ++term) {
    const Index machine = machine_of_[term->item];
    const double amount = machine != absent_item ? row.amount(*term, machine) : 0;
    if (amount != 0) totals_[row.part_of(machine)] += amount;
  }
  const TotalRange open = reach(ordered, {term, ordered.terms.end()});
  for (Index part = 0; part < row.part_count(); ++part) {
    const TotalRange range = row.range_of(part);
    if (totals_[part] + open.lowest - ordered.margin > range.highest ||
        totals_[part] + open.highest + ordered.margin < range.lowest) {
      return false;
    }
  }
  return true;
}

void put_demanded_first(const model::Model& model, std::vector<Index>& order) {
  if (!model.has_rows()) return;
  const Fleet* fleet = model.problem->fleet.get();
  const auto job_of = [&](Index item) { return fleet != nullptr ? fleet->job_of(item) : item; };
  std::vector<std::size_t> shortest(fleet != nullptr ? fleet->job_ids.size() : order.size(),
                                    std::numeric_limits<std::size_t>::max());
  for (const NamedRule& rule : model.rules) {
    for (const RuleRow& row : rule.stated->rows) {
      if (row.ranges.empty() && row.range.admits(0)) continue;
      for (const RuleRow::Term& term : row.terms) {
        std::size_t& length = shortest[job_of(term.item)];
        length = std::min(length, row.terms.size());
      }
    }
  }
  std::vector<Index> rank_of(order.size());
  for (Index rank = 0; rank < order.size(); ++rank) rank_of[order[rank]] = rank;
  std::ranges::sort(order, {},
                    [&](Index item) { return std::pair(shortest[job_of(item)], rank_of[item]); });
}

}  // namespace normpack::mip
