#pragma once

#include <functional>
#include <string>

#include "normpack/diagnosis.hpp"
#include "normpack/usage.hpp"

namespace normpack::report {

// A budget's use as people are shown it. Where `costs_of` has any, each `used` is a cost and each
// `limit` the total; the rest is as in the result.
struct BudgetFigures {
  BudgetFigures(const Problem& problem, const Budget& budget, BudgetUse in_result,
                const Solution& solution);

  BudgetUse use;
  BudgetDetail detail;  // empty for a budget on the plain vector
  bool is_cost = false;
};

// As mend_in_words, with numbers as `written` gives them. Of a budget with a CostTotal it names the
// total that would do.
[[nodiscard]] std::string shown_mend(const Problem& problem, const Mend& mend,
                                     const std::function<std::string(double)>& written);

}  // namespace normpack::report
