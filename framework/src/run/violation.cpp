#include "run/violation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "run/part_uses.hpp"

namespace normpack::run {
namespace {

double share_beyond(double value, double limit) {
  const double share = std::abs(value - limit) / std::max(std::abs(value), std::abs(limit));
  return std::isfinite(share) ? std::clamp(share, std::numeric_limits<double>::min(), 1.0) : 1;
}

double violation_of_budgets(const model::Model& model, const Solution& solution) {
  double sum = 0;
  for (const model::VectorBudget& budget : model.budgets) {
    for (const auto& [part, entries] : model.parts(budget.vector, solution)) {
      const Budget own = budget.in_part(part);
      if (!entries.empty() && std::isinf(entries.front())) {
        sum += 1;
      } else if (!own.admits(entries)) {
        sum += share_beyond(norm_value(*own.norm, entries), own.limit);
      }
    }
  }
  return sum;
}

double violation_of_rules(const model::Model& model, const Solution& solution) {
  double sum = 0;
  for (const NamedRule& rule : model.rules) {
    for (const auto& [row, part, total] : broken_rows(*rule.stated, solution)) {
      const TotalRange range = rule.stated->rows[row].range_of(part);
      sum += share_beyond(total, total > range.highest ? range.highest : range.lowest);
    }
  }
  return sum > 0 ? sum : static_cast<double>(model.faults_in_rules(solution).size());
}

bool never_holds(const RuleRow& row) {
  if (!row.terms.empty()) return false;
  for (Index part = 0; part < row.part_count(); ++part) {
    if (!row.range_of(part).admits(0)) return true;
  }
  return false;
}

}  // namespace

double relative_violation(const model::Model& model, const Solution& solution) {
  return violation_of_budgets(model, solution) + violation_of_rules(model, solution) +
         static_cast<double>(model.faults_in_grouping(solution).size());
}

bool is_plainly_infeasible(const model::Model& model) {
  if (model.is_packing()) return false;
  const Fleet* fleet = model.problem->fleet.get();
  if (fleet != nullptr && model.kept_open.size() > fleet->most_used) return true;
  const auto has_such_a_row = [](const NamedRule& rule) {
    return std::ranges::any_of(rule.stated->rows, never_holds);
  };
  return std::ranges::any_of(model.rules, has_such_a_row) || !broken_by_bases(model).empty();
}

}  // namespace normpack::run
