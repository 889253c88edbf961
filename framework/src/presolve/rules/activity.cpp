#include "presolve/rules/activity.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::presolve {
namespace {

using RowState = RowFindings::State;

// One end of a row's activity.
struct Extreme {
  void add(double amount) {
    total.add(amount);
    magnitude += std::abs(amount);
  }

  CompensatedSum total;
  double magnitude = 0;
};

struct ActivityRange {
  // Whether every total is out of range if one job adds `amount` in place of its least or most.
  [[nodiscard]] bool excludes(double amount, double own_least, double own_most) const {
    const double lowest = least.total.value() - own_least + amount;
    const double highest = most.total.value() - own_most + amount;
    return passes(lowest, least.magnitude + std::abs(amount), range.highest) ||
           passes(-highest, most.magnitude + std::abs(amount), -range.lowest);
  }
  [[nodiscard]] bool is_within() const {
    const double rounding = is_exact ? 0 : 1e-14;
    return range.admits(least.total.value() - (rounding * least.magnitude)) &&
           range.admits(most.total.value() + (rounding * most.magnitude));
  }
  [[nodiscard]] bool passes(double total, double magnitude, double limit) const {
    if (is_exact) return !TotalRange{.highest = limit}.admits(total);
    return total - (1e-14 * magnitude) > limit + (1e-12 * std::abs(limit));
  }

  TotalRange range;
  bool is_exact = true;
  Extreme least = {};
  Extreme most = {};
};

bool sums_exactly(const std::vector<RuleRow::Term>& terms) {
  double magnitude = 0;
  for (const RuleRow::Term& term : terms) {
    if (term.coefficient != std::floor(term.coefficient)) return false;
    magnitude += std::abs(term.coefficient);
  }
  return magnitude < 0x1p52;
}

// Whether one choice can count in two terms.
bool has_overlap(const RuleRow& row) {
  return std::ranges::adjacent_find(row.terms, [](const auto& one, const auto& next) {
           return one.item == next.item && next.machine == RuleRow::any_machine;
         }) != row.terms.end();
}

}  // namespace

Activity::Activity(const Domains& domains)
    : domains_(&domains), shares_(domains.live_counts.size()) {}

void Activity::collect(const RuleRow& row) {
  for (const Index job : jobs_) shares_[job] = {};
  jobs_.clear();
  terms_.clear();
  for (const RuleRow::Term& term : row.terms) {
    if (!domains_->is_live[term.item]) continue;
    const Index machine = domains_->machine_of(term.item);
    const bool is_certain = term.machine == RuleRow::any_machine || term.machine == machine;
    if (!is_certain && machine != Domains::anywhere) continue;
    terms_.push_back({term.item, term.coefficient, is_certain ? Domains::anywhere : term.machine});
    const Index job = domains_->job_of(term.item);
    Share& share = shares_[job];
    if (!share.is_seen) {
      share = {.least = term.coefficient, .most = term.coefficient, .is_seen = true};
      jobs_.push_back(job);
    }
    share.least = std::min(share.least, term.coefficient);
    share.most = std::max(share.most, term.coefficient);
    if (is_certain) ++share.certain_terms;
  }
  for (const Index job : jobs_) {
    Share& share = shares_[job];
    share.may_be_zero =
        !domains_->is_required[job] || share.certain_terms < domains_->live_counts[job];
    if (!share.may_be_zero) continue;
    share.least = std::min(share.least, 0.0);
    share.most = std::max(share.most, 0.0);
  }
}

RowFindings Activity::examine(const RuleRow& row) {
  if (row.machines || has_overlap(row)) return {state_by_parts(row)};
  collect(row);
  ActivityRange activity{row.range_of(0), sums_exactly(terms_)};
  bool is_constant = true;
  for (const Index job : jobs_) {
    activity.least.add(shares_[job].least);
    activity.most.add(shares_[job].most);
    is_constant = is_constant && shares_[job].least == shares_[job].most;
  }
  if (activity.excludes(0, 0, 0)) return {RowState::infeasible};
  if (activity.is_within() ||
      (is_constant && activity.range.admits(activity.least.total.value()))) {
    return {RowState::redundant};
  }
  RowFindings found;
  for (const RuleRow::Term& term : terms_) {
    const Share& share = shares_[domains_->job_of(term.item)];
    if (activity.excludes(term.coefficient, share.least, share.most)) {
      found.excluded.push_back(term);
    }
    if (share.may_be_zero && activity.excludes(0, share.least, share.most)) {
      found.needed.push_back(term);
    }
  }
  return found;
}

// Only what the fixed choices add is known, and the signs of the rest.
RowState Activity::state_by_parts(const RuleRow& row) const {
  const bool has_negative_factor =
      row.machines && std::ranges::any_of(row.machines->factors, [](double f) { return f < 0; });
  bool may_rise = false;
  bool may_fall = false;
  std::map<Index, Extreme> totals;
  for (const RuleRow::Term& term : row.terms) {
    if (domains_->is_free(term.item)) {
      may_rise = may_rise || term.coefficient > 0 || has_negative_factor;
      may_fall = may_fall || term.coefficient < 0 || has_negative_factor;
    } else if (domains_->is_live[term.item]) {
      const Index machine = domains_->machine_of(term.item);
      const double amount = row.amount(term, machine);
      if (amount != 0) totals[row.part_of(machine)].add(amount);
    }
  }
  const bool is_constant = !may_rise && !may_fall;
  const bool needs_every_part = !row.ranges.empty() || !row.range.admits(0);
  for (Index part = 0; needs_every_part && part < row.part_count(); ++part) totals[part];
  bool holds = is_constant;
  for (const auto& [part, fixed] : totals) {
    TotalRange range = row.range_of(part);
    holds = holds && range.admits(fixed.total.value());
    if (may_rise) range.lowest = -HUGE_VAL;
    if (may_fall) range.highest = HUGE_VAL;
    if (ActivityRange{range, false, fixed, fixed}.excludes(0, 0, 0)) return RowState::infeasible;
  }
  return holds ? RowState::redundant : RowState::open;
}

}  // namespace normpack::presolve
