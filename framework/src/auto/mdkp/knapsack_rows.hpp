#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "kernels/mdkp/relaxation.hpp"
#include "normpack/run.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

// A selection with several vectors, as the rows of a multidimensional knapsack. Its columns are the
// items that earn something and are feasible alone.
struct KnapsackRows {
  // An ordered norm on one part of a vector. The candidates' items are columns.
  struct Ordered {
    presolve::Candidates candidates;
    presolve::BudgetRow row;
  };

  std::vector<Index> items;  // by column, rising
  std::vector<double> rewards;
  std::vector<kernels::mdkp::Row> rows;
  std::vector<Ordered> ordered;

  // If nothing is ordered, the first task leaves these for the others.
  std::unique_ptr<kernels::mdkp::Instance> instance;
  kernels::mdkp::Relaxation relaxation;

  [[nodiscard]] Solution solution(std::span<const Index> columns) const;
  // The rising columns of those of the solution's items that have one.
  [[nodiscard]] std::vector<Index> columns(const Solution& solution) const;
  // From a row of costs by rank.
  [[nodiscard]] kernels::mdkp::Row by_column(const presolve::Candidates& candidates,
                                             const presolve::BudgetRow& row) const;
  // Of one dense copy of all rows.
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(double) * items.size() * (rows.size() + ordered.size() + 2);
  }
};

// Null unless the run's model is a selection with an additive reward, in which each budget or
// system that can bind is linear, or an ordered norm on ungrouped items, and all that makes few
// rows. Null too if a large problem is stopped.
[[nodiscard]] std::unique_ptr<KnapsackRows> knapsack_rows_of(Run& run);

}  // namespace normpack::automatic
