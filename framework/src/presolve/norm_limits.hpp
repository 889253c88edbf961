#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace normpack::presolve {

// norm(v) <= limit: a budget, or one part of a budget that is a maximum. The limit includes the
// room for rounding. A norm with neither form below is an oracle, with a yes/no test at least.
struct NormLimit {
  std::string budget_name;
  std::shared_ptr<const Norm> norm;
  double limit = 0;
  Index vector = 0;

  [[nodiscard]] const OrderedWeights* ordered() const { return norm->capability<OrderedWeights>(); }
  [[nodiscard]] const SeparableForm* separable() const { return norm->capability<SeparableForm>(); }
};

// A solution is within the budgets exactly when it is within all of these.
[[nodiscard]] std::vector<NormLimit> norm_limits(std::span<const model::VectorBudget> budgets);

// Those on one vector, less the redundant ones, which hold even at `highest`: entries that are
// nowhere below those of a solution.
[[nodiscard]] std::vector<NormLimit> binding_limits(std::span<const model::VectorBudget> budgets,
                                                    Index vector, Entries highest);

}  // namespace normpack::presolve
