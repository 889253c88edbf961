#pragma once

#include <algorithm>
#include <memory>

#include "normpack/view.hpp"

namespace normpack::model {

// The problem as algorithms and oracles see it: a copy without the budgets that have no limit. Null
// if there are none. The original must outlive it.
[[nodiscard]] inline std::unique_ptr<const Problem> without_unlimited(const Problem& problem) {
  if (std::ranges::all_of(problem.budgets, is_limited)) return nullptr;
  auto copy = std::make_unique<Problem>(problem);
  std::erase_if(copy->budgets, [](const Budget& budget) { return !is_limited(budget); });
  return copy;
}

}  // namespace normpack::model
