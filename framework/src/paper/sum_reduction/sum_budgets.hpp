#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "presolve/selection/budget_rows.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::paper {

// Whether SumBudgets can express the norm on vectors of up to `length` entries: it is separable, or
// its ordered weights are those of a top norm (equal ones, then at most one lower, then zeros).
[[nodiscard]] bool reduces_to_sums(const Norm& norm, std::size_t length);

// Sum budgets such that a set is within a limit exactly when it is within one of them.
//
// A separable norm is one such budget. Top_k(v) is the least of k t + sum (v_i - t)+ over all t,
// and is reached at 0 or at an entry, so a top norm gives one for each of those thresholds.
class SumBudgets {
 public:
  // With no limit there is one budget, which every set is within. The candidates must outlive it.
  SumBudgets(const presolve::Candidates& candidates,
             const std::optional<presolve::NormLimit>& limit);

  // Budgets are numbered by rising threshold.
  [[nodiscard]] std::size_t count() const { return thresholds_.size(); }
  [[nodiscard]] double threshold(std::size_t budget) const { return thresholds_[budget]; }
  [[nodiscard]] bool has_thresholds() const { return head_length_ > 0; }

  // The budget in which these candidates use exactly their norm. The ranks must rise.
  [[nodiscard]] std::size_t tightest_for(std::span<const Index> ranks) const;
  // A row of costs that admits whatever one of the budgets from `first` to `last` does.
  [[nodiscard]] presolve::BudgetRow covering(std::size_t first, std::size_t last) const;

 private:
  const presolve::Candidates* candidates_;
  std::vector<double> thresholds_ = {0};
  presolve::BudgetRow at_zero_;
  // Of a top norm:
  std::size_t head_length_ = 0;  // the positions with a weight
  double first_weight_ = 0;
  double total_weight_ = 0;
};

// The fractional knapsack (Dantzig) bound of a row of costs.
[[nodiscard]] double fractional_bound(const presolve::Candidates& candidates,
                                      const presolve::BudgetRow& row);

}  // namespace normpack::paper
