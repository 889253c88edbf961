#pragma once

#include <span>
#include <vector>

#include "presolve/norm_limits.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::presolve {

// A constraint on a set of candidates. It has either costs or weights.
struct BudgetRow {
  std::vector<double> costs;    // by rank: the set uses the sum of its costs
  std::vector<double> weights;  // by position: its k-th largest size uses weights[k] times itself
  double capacity = 0;

  [[nodiscard]] bool is_ordered() const { return !weights.empty(); }
  // The ranks must rise.
  [[nodiscard]] double use(const Candidates& candidates, std::span<const Index> ranks) const;
};

// A row with one weight for each candidate, missing ones being 0. Equal weights become costs.
[[nodiscard]] BudgetRow ordered_row(const Candidates& candidates, std::vector<double> weights,
                                    double capacity);

// The budgets, less the parts that all candidates together satisfy.
struct BudgetRows {
  std::vector<BudgetRow> rows;
  std::vector<NormLimit> unmodelled;  // norms with neither ordered weights nor a separable form
};

[[nodiscard]] BudgetRows budget_rows(std::span<const model::VectorBudget> budgets,
                                     const Candidates& candidates);

}  // namespace normpack::presolve
