#pragma once

#include <span>
#include <string_view>

#include "normpack/oracles/oracle.hpp"

namespace normpack {

// The most reward under one linear budget. Both spans hold a finite non-negative number for each
// item. An item with no reward is never needed.
struct BudgetedQuery {
  std::span<const double> rewards;
  std::span<const double> weights;
  double capacity = 0;
  double epsilon = 0;  // for an oracle whose factor has one
  Stop stop;
};

// Chooses an independent set of the problem's items under one linear budget.
class BudgetedOracle : public Oracle {
 public:
  static constexpr std::string_view kind = "budgeted";

  [[nodiscard]] virtual OracleAnswer solve(const BudgetedQuery& query) const = 0;
};

}  // namespace normpack
