#include "presolve/norm_limits.hpp"

namespace normpack::presolve {

std::vector<NormLimit> norm_limits(std::span<const model::VectorBudget> budgets) {
  std::vector<NormLimit> pending;
  for (const model::VectorBudget& budget : budgets) {
    pending.push_back({budget.name, budget.norm, budget.tolerant_limit(), budget.vector});
  }
  std::vector<NormLimit> parts;
  for (std::size_t next = 0; next < pending.size(); ++next) {
    const NormLimit outer = pending[next];
    if (const auto* maximum = outer.norm->capability<MaximumOfParts>()) {
      for (const MaximumOfParts::Part& part : maximum->parts()) {
        pending.push_back({outer.budget_name, part.norm, outer.limit / part.factor, outer.vector});
      }
    } else {
      parts.push_back(outer);
    }
  }
  return parts;
}

std::vector<NormLimit> binding_limits(std::span<const model::VectorBudget> budgets, Index vector,
                                      Entries highest) {
  std::vector<NormLimit> limits = norm_limits(budgets);
  std::erase_if(limits, [&](const NormLimit& part) {
    return part.vector != vector || part.norm->within(highest, part.limit);
  });
  return limits;
}

}  // namespace normpack::presolve
