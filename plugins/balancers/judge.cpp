#include "judge.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace normpack::balancers {

Judge::Judge(const BalanceQuery& query) : query_(&query) {
  relaxed_.reserve(query.budgets.size());
  for (const Budget& budget : query.budgets) relaxed_.push_back(budget.relaxed(1 + epsilon()));
}

bool Judge::accepts(const Placement& placement) { return is_within(placement.loads(), relaxed_); }

bool Judge::rules_out(std::vector<double> lower_loads) {
  constexpr double rounding_margin = 1 - 1e-10;
  for (double& load : lower_loads) load *= rounding_margin;
  return !is_within(std::move(lower_loads), query_->budgets);
}

bool Judge::is_within(std::vector<double> loads, std::span<const Budget> budgets) {
  spend(100 + (10 * loads.size() * (2 + budgets.size())));
  if (!std::ranges::all_of(loads, [](double load) { return std::isfinite(load); })) return false;
  std::ranges::sort(loads, std::greater{});
  return std::ranges::all_of(budgets, [&](const Budget& budget) { return budget.admits(loads); });
}

}  // namespace normpack::balancers
