#include "normpack/cost_total.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>
#include <utility>

#include "normpack/reporting.hpp"
#include "normpack/view.hpp"

namespace normpack {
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
  } else if (std::isinf(entries.front())) {
    use.used = HUGE_VAL;
  } else {
    use.used = costs.summed_cost(entries, 1);
    // The room for rounding is on the limit, and may be a larger share of the cost.
    if (has_limit && Budget{{}, budget.norm, use.limit}.admits(entries)) {
      use.used = std::min(use.used, costs.total());
    }
  }
  if (has_limit) use.limit = costs.total();
}

}  // namespace

std::vector<PartUse> costs_of(const Problem& problem, const Budget& budget,
                              const Solution& solution, std::vector<PartUse> uses) {
  if (budget.norm->capability<CostTotal>() == nullptr) return {};
  if (uses.empty()) uses.push_back({.name = {}, .limit = budget.limit});
  // The norm costs each entry / limit, which a reader would take for the cost of the entry.
  const auto scales = [](const PartUse& use) { return use.limit != 1 && std::isfinite(use.limit); };
  if (std::ranges::any_of(uses, scales)) return {};
  try {
    const std::vector<View::Part> parts = parts_of(problem, budget, solution);
    for (PartUse& use : uses) restate_as_cost(use, budget, parts);
  } catch (...) {
    return {};  // the run has reported that failure, and its figures must still be shown
  }
  std::ranges::sort(uses, {}, [](const PartUse& use) {
    return std::tuple(std::isinf(use.limit), -use.used, use.number);
  });
  return uses;
}

}  // namespace normpack
