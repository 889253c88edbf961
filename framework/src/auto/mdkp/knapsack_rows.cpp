#include "auto/mdkp/knapsack_rows.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <tuple>
#include <utility>

#include "auto/effort.hpp"
#include "base/common_step.hpp"
#include "normpack/reward_shapes.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "run/run_model.hpp"
#include "run/time_left.hpp"

namespace normpack::automatic {
namespace {

bool has_knapsack_form(const model::Model& model) {
  const Problem& problem = *model.problem;
  return !problem.fleet && model.is_downward_closed() && presolve::is_additive(*problem.reward) &&
         std::ranges::all_of(model.vectors, [](const model::Vector& vector) {
           return vector.over == View::Over::choices && vector.bases.empty() &&
                  vector.machine_groups.empty();
         });
}

void clear_too_large(const model::Model& model, const model::VectorBudget& budget,
                     std::vector<double>& rewards) {
  const model::Vector& vector = model.vectors[budget.vector];
  for (Index item = 0; item < rewards.size(); ++item) {
    const double size = vector.size_of(item, 0);
    if (rewards[item] <= 0 || size == 0) continue;
    const bool fits = vector.has_parts()
                          ? budget.in_part(vector.part_of(item, 0)).admits({&size, 1})
                          : budget.admits({&size, 1});
    if (!fits) rewards[item] = 0;
  }
}

// Each `add` returns whether the knapsack can hold what it is given.
class RowBuilder {
 public:
  RowBuilder(Run& run, KnapsackRows& built) : run_(&run), built_(&built) {}

  [[nodiscard]] bool add_budget(const model::Vector& vector, model::VectorBudget budget) {
    budget.vector = 0;  // as budget_rows expects
    for (const auto& [part, candidates] : by_part(vector)) {
      const model::VectorBudget own = budget.in_part(part);
      if (!(vector.item_groups.empty() ? add_items(own, candidates)
                                       : add_groups(vector, own, candidates))) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool add_system(const IndependenceSystem& system) {
    const auto* linear = system.capability<LinearRows>();
    if (linear == nullptr) return false;
    for (SystemRow& listed : linear->rows()) {
      const std::vector<Index> columns = built_->columns({std::move(listed.items)});
      if (columns.size() <= listed.capacity) continue;
      kernels::mdkp::Row& row = built_->rows.emplace_back(kernels::mdkp::Row{
          std::vector<double>(built_->items.size()), static_cast<double>(listed.capacity)});
      for (const Index column : columns) row.weights[column] = 1;
      if (!has_room()) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] bool has_room() const {
    return built_->rows.size() + built_->ordered.size() <= effort::most_mdkp_rows &&
           built_->bytes() <= run_->stop().memory_limit / effort::mdkp_copies;
  }

  // The columns with a size, largest first.
  [[nodiscard]] std::map<std::uint64_t, presolve::Candidates> by_part(
      const model::Vector& vector) const {
    std::vector<std::pair<double, Index>> order;
    for (Index column = 0; column < built_->items.size(); ++column) {
      const double size = vector.size_of(built_->items[column], 0);
      if (size > 0) order.emplace_back(size, column);
    }
    std::ranges::sort(order, std::greater{}, &std::pair<double, Index>::first);
    std::map<std::uint64_t, presolve::Candidates> parts;
    for (const auto& [size, column] : order) {
      presolve::Candidates& part = parts[vector.part_of(built_->items[column], 0)];
      part.items.push_back(column);
      part.sizes.push_back(size);
    }
    return parts;
  }

  [[nodiscard]] bool add_row(const presolve::Candidates& candidates, presolve::BudgetRow row) {
    if (row.is_ordered()) {
      built_->ordered.push_back({candidates, std::move(row)});
      return has_room();
    }
    if (const base::CommonStep step(row.costs); step.step() >= 1) {
      row.capacity = step.round_down(row.capacity);
    }
    built_->rows.push_back(built_->by_column(candidates, row));
    return has_room();
  }

  [[nodiscard]] bool add_items(const model::VectorBudget& budget,
                               const presolve::Candidates& candidates) {
    const presolve::BudgetRows found = presolve::budget_rows({&budget, 1}, candidates);
    return found.unmodelled.empty() && std::ranges::all_of(found.rows, [&](const auto& row) {
             return add_row(candidates, row);
           });
  }

  // A sum of the groups' totals is one row, and their maximum is a row for each.
  [[nodiscard]] bool add_groups(const model::Vector& vector, const model::VectorBudget& budget,
                                const presolve::Candidates& candidates) {
    std::map<Index, presolve::Candidates> groups;
    for (Index rank = 0; rank < candidates.count(); ++rank) {
      const Index column = candidates.items[rank];
      presolve::Candidates& group = groups[vector.item_groups[built_->items[column]]];
      group.items.push_back(column);
      group.sizes.push_back(candidates.sizes[rank]);
    }
    std::vector<double> totals;
    totals.reserve(groups.size());
    for (const auto& [number, group] : groups) totals.push_back(total_of(group));
    std::ranges::sort(totals, std::greater{});

    for (const presolve::NormLimit& part : presolve::binding_limits({&budget, 1}, 0, totals)) {
      if (part.ordered() == nullptr) return false;
      const std::vector<double> weights = part.ordered()->weights(totals.size());
      const auto add_sum = [&](const presolve::Candidates& summed) {
        const double total = total_of(summed);
        std::vector<double> equal(summed.count(), weights.front());
        return (&summed != &candidates && part.norm->within({&total, 1}, part.limit)) ||
               add_row(summed, presolve::ordered_row(summed, std::move(equal), part.limit));
      };
      const bool is_added =
          weights.front() == weights.back()
              ? add_sum(candidates)
              : weights[1] == 0 && std::ranges::all_of(groups, [&](const auto& one) {
                  return add_sum(one.second);
                });
      if (!is_added) return false;
    }
    return true;
  }

  [[nodiscard]] static double total_of(const presolve::Candidates& group) {
    CompensatedSum total;
    for (const double size : group.sizes) total.add(size);
    return total.value();
  }

  Run* run_;
  KnapsackRows* built_;
};

}  // namespace

Solution KnapsackRows::solution(std::span<const Index> columns) const {
  Solution chosen;
  chosen.items.reserve(columns.size());
  for (const Index column : columns) chosen.items.push_back(items[column]);
  return chosen;
}

std::vector<Index> KnapsackRows::columns(const Solution& solution) const {
  std::vector<Index> found;
  for (const Index item : solution.items) {
    const auto at = std::ranges::lower_bound(items, item);
    if (at != items.end() && *at == item) found.push_back(static_cast<Index>(at - items.begin()));
  }
  if (!std::ranges::is_sorted(found)) std::ranges::sort(found);
  return found;
}

kernels::mdkp::Row KnapsackRows::by_column(const presolve::Candidates& candidates,
                                           const presolve::BudgetRow& row) const {
  return {candidates.by_item(row.costs, items.size()), row.capacity};
}

std::unique_ptr<KnapsackRows> knapsack_rows_of(Run& run) {
  const model::Model& model = run::model_of(run);
  if (!has_knapsack_form(model)) return nullptr;
  const Problem& problem = *model.problem;
  const auto goes_on = [&](std::uint64_t work_per_item) {
    run.add_work(work_per_item * problem.sizes.size());
    return !run::should_abort(run);
  };
  std::vector<double> rewards = presolve::rewards_alone_in(run);
  for (const model::VectorBudget& budget : model.budgets) {
    clear_too_large(model, budget, rewards);
    if (!goes_on(20)) return nullptr;
  }
  auto built = std::make_unique<KnapsackRows>();
  for (Index item = 0; item < rewards.size(); ++item) {
    if (rewards[item] <= 0 || (problem.system && !problem.system->is_independent({&item, 1}))) {
      continue;
    }
    built->items.push_back(item);
    built->rewards.push_back(rewards[item]);
  }

  RowBuilder builder(run, *built);
  for (const auto& system : parts_of(problem.system)) {
    if (!builder.add_system(*system)) return nullptr;
  }
  for (const model::VectorBudget& budget : model.budgets) {
    if (!builder.add_budget(model.vectors[budget.vector], budget) || !goes_on(100)) return nullptr;
  }
  return built;
}

}  // namespace normpack::automatic
