#include "presolve/rules/reduced_budgets.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/rules/count_rows.hpp"

namespace normpack::presolve {
namespace {

// The total cost of the entries under a separable form, at one limit of its norm.
class TotalCost final : public Norm, public NormValue, public SeparableForm {
 public:
  explicit TotalCost(const Budget& budget)
      : norm_(budget.norm),
        form_(norm_->capability<SeparableForm>()),
        limit_(budget.tolerant_limit()),
        capacity_(form_->capacity(limit_)) {}

  [[nodiscard]] double room_beside(Entries fixed) const {
    return std::max(0.0, capacity_ - value(fixed));
  }
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return value(entries) <= limit;
  }
  [[nodiscard]] double value(Entries entries) const override {
    CompensatedSum total;
    for (const double entry : entries) total.add(cost(entry, 0));
    return total.value();
  }
  // Capped, since an entry that is too large by itself may have no finite cost.
  [[nodiscard]] double cost(double entry, double /*limit*/) const override {
    return std::min((2 * capacity_) + 1, form_->cost(entry, limit_));
  }
  [[nodiscard]] double capacity(double limit) const override { return limit; }

 private:
  std::shared_ptr<const Norm> norm_;
  const SeparableForm* form_;
  double limit_;
  double capacity_;
};

bool is_maximum(const Norm& norm) {
  const auto* ordered = norm.capability<OrderedWeights>();
  return ordered != nullptr && ordered->weights(2).back() == 0;
}

std::shared_ptr<const View> with_bases(View view, const Fleet& fleet, const Solution& fixed) {
  std::vector<CompensatedSum> totals(fleet.machines.size());
  for (std::size_t k = 0; k < fixed.items.size(); ++k) {
    totals[fixed.machines[k]].add(view.size_of(fixed.items[k], fixed.machines[k]));
  }
  view.bases.resize(totals.size());
  for (Index i = 0; i < totals.size(); ++i) view.bases[i] += totals[i].value();
  return std::make_shared<const View>(std::move(view));
}

// For a vector with an entry for each choice or group of them. Says whether it could be done.
bool make_room(const model::VectorBudget& budget, const View& view, const View::Part& fixed,
               bool adds_up, Budget& own, BudgetView& own_view) {
  const model::VectorBudget in_part = budget.in_part(fixed.number);
  if (std::isinf(in_part.limit)) return true;
  if (adds_up) {
    const double limit = limit_less(in_part.limit, norm_value(*budget.norm, fixed.entries));
    (view.has_parts() ? own_view.limits[fixed.number] : own.limit) = limit;
    if (!view.has_parts()) own_view.limits.clear();
    return true;
  }
  if (!view.item_groups.empty() || !view.machine_groups.empty()) return false;
  if (is_maximum(*budget.norm)) return true;
  if (view.has_parts() || budget.norm->capability<SeparableForm>() == nullptr) return false;
  const auto costs = std::make_shared<TotalCost>(in_part);
  own.limit = costs->room_beside(fixed.entries);
  own.norm = costs;
  own_view.limits.clear();
  return std::isfinite(own.limit);
}

bool raises(const Solution& fixed, const View& view) {
  for (std::size_t k = 0; k < fixed.items.size(); ++k) {
    if (view.size_of(fixed.items[k], fixed.machines.empty() ? 0 : fixed.machines[k]) > 0)
      return true;
  }
  return false;
}

}  // namespace

double limit_less(double limit, double used) {
  const bool is_exact = limit < 0x1p53 && limit == std::floor(limit) && used == std::floor(used);
  return std::max(0.0, limit - used + (is_exact ? 0 : 1e-14 * std::abs(limit)));
}

std::optional<std::vector<Budget>> budgets_beside(const model::Model& model,
                                                  const Solution& fixed) {
  std::vector<Budget> budgets;
  std::vector<std::shared_ptr<const View>> based(model.vectors.size());
  for (const model::VectorBudget& budget : model.budgets) {
    const View& view = model.vectors[budget.vector];
    Budget own{budget.name, budget.norm, budget.limit};
    BudgetView own_view = budget.source != nullptr ? *budget.source : BudgetView();
    const bool counts = raises(fixed, view);
    if (counts && view.over == View::Over::choices) {
      const bool adds_up = is_sum(*budget.norm, view.sizes.size());
      for (const View::Part& part : model.parts(budget.vector, fixed)) {
        if (!make_room(budget, view, part, adds_up, own, own_view)) return std::nullopt;
      }
    } else if (counts) {
      if (view.over == View::Over::used || !view.item_parts.empty()) return std::nullopt;
      std::shared_ptr<const View>& shared = based[budget.vector];
      if (!shared) shared = with_bases(view, *model.problem->fleet, fixed);
      own_view.view = shared;
    }
    budgets.push_back(own_view.view ? with_view(own, std::move(own_view)) : own);
  }
  return budgets;
}

}  // namespace normpack::presolve
