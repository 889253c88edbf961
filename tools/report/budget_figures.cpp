#include "report/budget_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "normpack/cost_total.hpp"
#include "normpack/view.hpp"
#include "report/numbers.hpp"

namespace normpack::report {
namespace {

std::vector<View::Part> parts_of(const Problem& problem, const Budget& budget,
                                 const Solution& solution) {
  const BudgetView* own = view_of(budget);
  return own != nullptr ? own->view->parts(problem.fleet.get(), solution, kept_open_of(problem))
                        : View::of(problem).parts(problem.fleet.get(), solution);
}

// A budget with no limit has the cost that a limit of 1 would see, and no total.
void restate_as_cost(PartUse& use, const Budget& budget, const std::vector<View::Part>& parts) {
  const CostTotal& costs = *budget.norm->capability<CostTotal>();
  const auto part = std::ranges::lower_bound(parts, use.number, {}, &View::Part::number);
  const Entries entries =
      part != parts.end() && part->number == use.number ? Entries(part->entries) : Entries();
  const bool has_limit = std::isfinite(use.limit);
  if (entries.empty() || entries.front() == 0) {
    use.used = 0;
  } else if (std::isinf(entries.front()) || use.limit == 0) {
    use.used = HUGE_VAL;
  } else {
    use.used = costs.summed_cost(entries, has_limit ? use.limit : 1);
    // The room for rounding is on the limit, and may be a larger share of the cost.
    if (has_limit && Budget{{}, budget.norm, use.limit}.admits(entries)) {
      use.used = std::min(use.used, costs.total());
    }
  }
  if (has_limit) use.limit = costs.total();
}

// The costliest part comes first.
std::vector<PartUse> costs_of(const Problem& problem, const Budget& budget,
                              const Solution& solution, std::vector<PartUse> uses) {
  if (uses.empty()) uses.push_back({.name = {}, .limit = budget.limit});
  const std::vector<View::Part> parts = parts_of(problem, budget, solution);
  for (PartUse& use : uses) restate_as_cost(use, budget, parts);
  std::ranges::stable_sort(uses, std::greater{}, [](const PartUse& use) {
    return std::pair(std::isfinite(use.limit), use.used);
  });
  return uses;
}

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
  if (budget.norm->capability<CostTotal>() == nullptr || std::isnan(use.used)) return;
  std::vector<PartUse> costs;
  try {
    costs = costs_of(problem, budget, solution, detail.parts);
  } catch (...) {
    return;  // the run has reported that failure, and its figures must still be shown
  }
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
