#include "presolve/selection/budget_rows.hpp"

#include <utility>

#include "base/common_step.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::presolve {

std::vector<NormLimit> split_budgets(std::span<const Budget> budgets) {
  std::vector<NormLimit> pending;
  for (const Budget& budget : budgets) {
    pending.push_back(
        {.budget_name = budget.name, .norm = budget.norm, .limit = budget.tolerant_limit()});
  }
  std::vector<NormLimit> parts;
  for (std::size_t next = 0; next < pending.size(); ++next) {
    const NormLimit whole = pending[next];
    const auto* maximum = whole.norm->capability<MaximumOfParts>();
    if (maximum == nullptr) {
      parts.push_back(whole);
      continue;
    }
    for (const MaximumOfParts::Part& part : maximum->parts()) {
      pending.push_back({.budget_name = whole.budget_name,
                         .norm = part.norm,
                         .limit = whole.limit / part.factor});
    }
  }
  return parts;
}

double BudgetRow::use(const Candidates& candidates, std::span<const Index> ranks) const {
  CompensatedSum total;
  if (is_ordered()) {
    for (std::size_t position = 0; position < ranks.size() && weights[position] > 0; ++position) {
      total.add(weights[position] * candidates.sizes[ranks[position]]);
    }
  } else {
    for (const Index rank : ranks) total.add(costs[rank]);
  }
  return total.value();
}

BudgetRow ordered_row(const Candidates& candidates, std::vector<double> weights, double capacity) {
  weights.resize(candidates.count());
  BudgetRow row;
  row.capacity = capacity;
  if (weights.empty() || weights.front() == weights.back()) {
    for (const double size : candidates.sizes) row.costs.push_back(weights.front() * size);
  } else {
    row.weights = std::move(weights);
  }
  return row;
}

BudgetRows budget_rows(std::span<const Budget> budgets, const Candidates& candidates) {
  BudgetRows model;
  for (NormLimit& part : split_budgets(budgets)) {
    if (part.norm->within(candidates.sizes, part.limit)) continue;
    if (const auto* separable = part.norm->capability<SeparableForm>()) {
      BudgetRow& row = model.rows.emplace_back();
      row.capacity = separable->capacity(part.limit);
      for (const double size : candidates.sizes) {
        row.costs.push_back(separable->cost(size, part.limit));
      }
      // A large limit has next to no room of its own, and the row must not be the stricter.
      if (base::CommonStep(row.costs).step() < 1) row.capacity *= 1 + 1e-14;
    } else if (const auto* ordered = part.norm->capability<OrderedWeights>()) {
      model.rows.push_back(
          ordered_row(candidates, ordered->weights(candidates.count()), part.limit));
    } else {
      model.unmodelled.push_back(std::move(part));
    }
  }
  return model;
}

}  // namespace normpack::presolve
