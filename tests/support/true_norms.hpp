#pragma once

#include <algorithm>

#include "normpack/problem.hpp"

namespace normpack::test {

[[nodiscard]] inline bool has_true_norms(const Problem& problem) {
  return std::ranges::all_of(problem.budgets,
                             [](const Budget& budget) { return budget.norm->is_true_norm(); });
}

}  // namespace normpack::test
