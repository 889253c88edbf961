#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "normpack/oracles/milp_solver.hpp"
#include "normpack/run.hpp"
#include "presolve/selection/budget_rows.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::mip {

// The start of a model: for each choice, a column that says whether it is made.
[[nodiscard]] LinearModel additive_objective(std::span<const double> rewards);

// Holds an ordered norm within the capacity. Each entry is a column that starts at 0 times a size,
// the one that can be highest first, and there is one weight for each.
void add_threshold_form(LinearModel& model, std::span<const LinearModel::Term> entries,
                        std::span<const double> weights, double capacity);
// How many terms that writes.
[[nodiscard]] std::size_t count_threshold_terms(std::span<const double> weights);

// The rows of some of the run's budgets, with ordered weights levelled from the last position that
// a feasible set can reach. That changes no feasible set's use, and saves thresholds.
[[nodiscard]] presolve::BudgetRows milp_rows(Run& run, std::span<const model::VectorBudget> budgets,
                                             const presolve::Candidates& candidates);

// At least as many as add_budget_rows would write, counted without allocating them.
[[nodiscard]] std::size_t count_terms(std::span<const presolve::BudgetRow> rows,
                                      const presolve::Candidates& candidates);

// Column r says whether the candidate of rank r is chosen. Ordered rows measure sizes in `unit`.
void add_budget_rows(LinearModel& model, std::span<const presolve::BudgetRow> rows,
                     const presolve::Candidates& candidates, double unit);

// A row that every feasible set keeps and that these rising ranks, which break a budget, do not.
[[nodiscard]] LinearModel::Row cover_row(Run& run, const presolve::Candidates& candidates,
                                         std::span<const Index> ranks);

}  // namespace normpack::mip
