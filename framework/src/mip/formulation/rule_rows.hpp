#pragma once

#include <map>
#include <tuple>

#include "mip/formulation/program.hpp"

namespace normpack::mip {

// By item: whether leaving it out of a solution could break a rule.
[[nodiscard]] std::vector<bool> items_that_rules_may_need(const model::Model& model);

// The rules on a program's choices, with a row for each part of the machines. Fixed choices shift
// the limits, which are then rounded to the totals that the coefficients can reach.
class LinearRules {
 public:
  explicit LinearRules(Program& program);

  // Nothing if the solution obeys the rules, as the model judges it. Otherwise a row that cuts off
  // its rising `columns`, and no solution.
  [[nodiscard]] std::optional<LinearModel::Row> cut(const Solution& solution,
                                                    std::span<const Index> columns) const;
  // The same, but only if they break a row by more than rounding. It reads no fixed choice.
  [[nodiscard]] std::optional<LinearModel::Row> clear_cut(std::span<const Index> columns) const;

 private:
  [[nodiscard]] std::vector<bool> flags_of(std::span<const Index> columns) const;

  const model::Model* model_;
  Index choice_count_;
  std::map<std::tuple<Index, Index, Index>, LinearModel::Row> rows_;  // by rule, row and part
};

}  // namespace normpack::mip
