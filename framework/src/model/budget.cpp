#include "normpack/budget.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "model/viewed_norm.hpp"

namespace normpack {

double Budget::tolerant_limit() const {
  // Half of the promised 1e-12; the other half is left for rounding inside the norm.
  constexpr double tolerance = 5e-13;
  constexpr double largest_exact_integer = 9007199254740992.0;
  if (limit >= largest_exact_integer) {
    return std::min(limit * (1 + tolerance), std::numeric_limits<double>::max());
  }
  const double halfway_to_next_integer = limit + ((std::floor(limit) + 1 - limit) / 2);
  const double room = std::min(limit * (1 + tolerance), halfway_to_next_integer);
  return std::floor(room) > limit ? limit : std::max(limit, room);
}

Budget Budget::relaxed(double violation) const {
  return {name, norm, std::min(limit * violation, std::numeric_limits<double>::max())};
}

Budget with_view(Budget budget, BudgetView view) {
  budget.norm = std::make_shared<model::ViewedNorm>(model::bare_norm(budget), std::move(view));
  return budget;
}

const BudgetView* view_of(const Budget& budget) {
  const auto* viewed = budget.norm ? budget.norm->capability<model::ViewedNorm>() : nullptr;
  return viewed != nullptr && viewed->view().view ? &viewed->view() : nullptr;
}

std::string resource_of(const Budget& budget) {
  const auto* viewed = budget.norm ? budget.norm->capability<model::ViewedNorm>() : nullptr;
  return viewed != nullptr ? viewed->view().resource : "";
}

bool is_limited(const Budget& budget) {
  const BudgetView* view = view_of(budget);
  const auto has_limit = [](const auto& part) { return !std::isinf(part.second); };
  return !std::isinf(budget.limit) ||
         (view != nullptr && std::ranges::any_of(view->limits, has_limit));
}

const Budget* first_with_view(const Problem& problem) {
  const auto found = std::ranges::find_if(problem.budgets, [](const Budget& budget) {
    return view_of(budget) != nullptr && is_limited(budget);
  });
  return found != problem.budgets.end() ? &*found : nullptr;
}

}  // namespace normpack
