#include "presolve/selection/budget_rows.hpp"

#include <utility>

#include "base/common_step.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::presolve {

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

BudgetRows budget_rows(std::span<const model::VectorBudget> budgets, const Candidates& candidates) {
  BudgetRows found;
  for (NormLimit& part : binding_limits(budgets, 0, candidates.sizes)) {
    if (const auto* separable = part.separable()) {
      BudgetRow& row = found.rows.emplace_back();
      row.capacity = separable->capacity(part.limit);
      for (const double size : candidates.sizes) {
        row.costs.push_back(separable->cost(size, part.limit));
      }
      // A large limit has next to no tolerance of its own, and the row must not be the stricter.
      if (base::CommonStep(row.costs).step() < 1) row.capacity *= 1 + 1e-14;
    } else if (const auto* ordered = part.ordered()) {
      found.rows.push_back(
          ordered_row(candidates, ordered->weights(candidates.count()), part.limit));
    } else {
      found.unmodelled.push_back(std::move(part));
    }
  }
  return found;
}

}  // namespace normpack::presolve
