#pragma once

#include <vector>

#include "normpack/problem.hpp"
#include "normpack/result.hpp"

namespace normpack::run {

// What the solution uses of each budget, and whether that budget keeps anything out.
[[nodiscard]] std::vector<BudgetUse> budget_uses(const Problem& problem, const Solution& solution);

// The same without `binds`. A norm that cannot give its value may still have admitted the
// solution, and its use is then NaN.
[[nodiscard]] std::vector<BudgetUse> bare_uses(const Problem& problem, const Solution& solution);

}  // namespace normpack::run
