#include "report/budget_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "normpack/reporting.hpp"
#include "normpack/view.hpp"
#include "report/numbers.hpp"

namespace normpack::report {
namespace {

std::string with_numbers(const Mend& mend, const std::function<std::string(double)>& written) {
  std::string text = mend_in_words(mend);
  std::size_t start = 0;
  for (const Change& change : mend.changes) {
    const std::string plain = fmt::format(" {}, not {}", change.to + 0.0, change.from + 0.0);
    const std::size_t place = text.find(plain, start);
    if (place == std::string::npos) continue;
    const std::string shown =
        " " + written(change.to + 0.0) + ", not " + written(change.from + 0.0);
    text.replace(place, plain.size(), shown);
    start = place + shown.size();
  }
  return text;
}

}  // namespace

BudgetFigures::BudgetFigures(const Problem& problem, const Budget& budget, BudgetUse in_result,
                             const Solution& solution)
    : use(std::move(in_result)) {
  if (view_of(budget) != nullptr) detail = detail_of(problem, budget, solution);
  if (std::isnan(use.used)) return;
  std::vector<PartUse> costs = costs_of(problem, budget, solution, detail.parts);
  if (costs.empty()) return;
  is_cost = true;
  use.used = costs.front().used;
  use.limit = costs.front().limit;
  if (detail.parts.empty()) return;
  if (costs.front().number != detail.parts.front().number) detail.groups.clear();  // another's
  detail.parts = std::move(costs);
}

std::string shown_mend(const Problem& problem, const Mend& mend,
                       const std::function<std::string(double)>& written) {
  const auto budget = std::ranges::find(problem.budgets, mend.name, &Budget::name);
  if (budget == problem.budgets.end()) return with_numbers(mend, written);
  const BudgetFigures figures(problem, *budget, {.name = mend.name}, mend.solution);
  const BudgetUse& use = figures.use;
  if (!figures.is_cost) return with_numbers(mend, written);
  if (!std::isfinite(use.used) || use.used <= use.limit) return mend_in_words(mend);
  // The least limit need not go with the least cost.
  return fmt::format("'{}' would have to allow a total of {}, not {} (a smaller change may do){}",
                     mend.name, written(amount_above(use.used)), written(use.limit),
                     mend.mends_all ? "" : "; other conflicts may remain");
}

}  // namespace normpack::report
