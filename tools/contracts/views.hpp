#pragma once

#include <string>

#include "contracts/subject.hpp"
#include "contracts/trial.hpp"
#include "normpack/problem.hpp"

namespace normpack::contracts {

struct ViewedBudget {
  Budget budget;
  std::string description;
};

// A further budget for the problem, with any kind of view. The bases alone never break it.
[[nodiscard]] ViewedBudget draw_viewed_budget(const Subject& subject, const Problem& problem,
                                              RandomSource& random);

}  // namespace normpack::contracts
