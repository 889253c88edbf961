#include "presolve/rules/reduced_problem.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <utility>

#include "model/derived_rewards.hpp"
#include "model/scaled_sum_or_max.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "presolve/rules/count_rows.hpp"
#include "presolve/rules/propagation.hpp"
#include "presolve/rules/reduced_budgets.hpp"

namespace normpack::presolve {
namespace {

constexpr std::size_t most_quota_budgets = 8;  // each has a size for every item

using RowsByMachine = std::map<Index, std::vector<CountRow>>;

bool has_loose_required_job(const Domains& domains, const Solution& fixed) {
  return std::cmp_not_equal(
      std::count(domains.is_required.begin(), domains.is_required.end(), true), fixed.items.size());
}

// Says whether it is a quota on the number of some items that share a machine.
bool add_as_system_row(const RuleRow& row, const Domains& domains, RowsByMachine& rows) {
  if (domains.takes_any_job()) return false;
  std::optional<CountRow> counted = count_row_of(row, domains);
  if (!counted || counted->fewest > 0 || counted->most < 0 || counted->items.empty()) return false;
  const Index machine = domains.machine_of(counted->items.front());
  const auto is_there = [&](Index item) { return domains.machine_of(item) == machine; };
  if (!std::ranges::all_of(counted->items, is_there)) return false;
  rows[machine].push_back(std::move(*counted));
  return true;
}

// If its coefficients have one sign, and only a greater magnitude can break it.
std::optional<Budget> sum_budget_of(const RuleRow& row, const Problem& problem,
                                    const Domains& domains) {
  if (row.machines || row.terms.empty()) return std::nullopt;
  const double sign = row.terms.front().coefficient > 0 ? 1 : -1;
  std::vector<double> sizes(problem.sizes.size());
  CompensatedSum used;
  for (const RuleRow::Term& term : row.terms) {
    const double size = sign * term.coefficient;
    if (size < 0 || term.machine != RuleRow::any_machine) return std::nullopt;
    sizes[term.item] = size;
    if (domains.is_fixed(term.item)) used.add(size);
  }
  const TotalRange range = row.range_of(0);
  const double limit = sign > 0 ? range.highest : -range.lowest;
  if (!range.admits(sign * used.value()) || std::isinf(limit)) return std::nullopt;
  Budget budget{"quota", std::make_shared<model::ScaledSumOrMax>(1, true),
                limit_less(limit, used.value())};
  if (!problem.fleet && sizes == problem.sizes) return budget;
  auto view = std::make_shared<View>();
  view->set_sizes(std::move(sizes));
  return with_view(budget, {std::move(view)});
}

// A system that holds a fixed choice must list its rows, which then lose capacity.
bool contract(std::shared_ptr<const IndependenceSystem>& system, std::span<const Index> items,
              const Domains& domains, std::vector<CountRow>& rows) {
  const auto* linear = system->capability<LinearRows>();
  if (linear == nullptr) return false;
  std::ranges::move(count_rows_of(*linear, items, domains), std::back_inserter(rows));
  system.reset();
  return true;
}

void add_rows(std::shared_ptr<const IndependenceSystem>& system, std::size_t item_count,
              std::vector<CountRow>& rows, const Fleet* fleet) {
  std::vector<SystemRow> own;
  for (CountRow& row : rows) {
    for (Index& item : row.items) item = fleet != nullptr ? fleet->options[item].position : item;
    own.push_back({std::move(row.items), static_cast<std::size_t>(row.most)});
  }
  if (own.empty()) return;
  const auto added = std::make_shared<const RowSystem>(item_count, std::move(own));
  if (system) {
    system = intersection_of({system, added}, system->k() + added->k());
  } else {
    system = added;
  }
}

bool restate_systems(Problem& problem, const Solution& fixed, const Domains& domains,
                     RowsByMachine& rows) {
  if (!problem.fleet) {
    const bool contracts = problem.system && !fixed.items.empty();
    if (contracts && !contract(problem.system, {}, domains, rows[0])) return false;
    add_rows(problem.system, problem.sizes.size(), rows[0], nullptr);
    return true;
  }
  if (problem.fleet->takes_any_job || (rows.empty() && fixed.items.empty())) return true;
  const auto fleet = std::make_shared<Fleet>(*problem.fleet);
  for (const Index i : fixed.machines) {
    Machine& machine = fleet->machines[i];
    if (machine.system && !contract(machine.system, machine.options, domains, rows[i])) {
      return false;
    }
  }
  for (auto& [i, own] : rows) {
    add_rows(fleet->machines[i].system, fleet->machines[i].options.size(), own, fleet.get());
  }
  problem.fleet = fleet;
  return true;
}

// A machine that is used from the start has no form without rules.
bool can_fix(const model::Model& model, const Solution& fixed) {
  const Problem& problem = *model.problem;
  const bool limits_open =
      problem.fleet && problem.fleet->most_used < problem.fleet->machines.size();
  const bool counts_used = std::ranges::count(model.vectors, View::Over::used, &View::over) > 0;
  if (!model.kept_open.empty() && (limits_open || counts_used)) return false;
  return fixed.items.empty() ||
         (!limits_open && problem.reward->capability<ItemRewards>() != nullptr);
}

bool maximises(const model::Model& model, const Domains& domains) {
  return !domains.is_infeasible && !model.reward_floor && model.minimised.empty();
}

// With the budgets and systems of the whole.
ReducedProblem with_free_items(const Problem& whole, const Domains& domains) {
  ReducedProblem reduced{whole, domains.fixed(), std::vector<bool>(whole.sizes.size())};
  set_rules(reduced.problem, {});
  std::vector<Index> originals(whole.sizes.size());
  for (Index item = 0; item < originals.size(); ++item) {
    reduced.is_free[item] = domains.is_free(item);
    originals[item] = reduced.is_free[item] ? item : absent_item;
  }
  reduced.problem.reward = model::reward_through(whole.reward, std::move(originals));
  return reduced;
}

}  // namespace

Solution ReducedProblem::free_part(const Solution& solution) const {
  Solution part;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    if (!is_free[solution.items[k]]) continue;
    part.items.push_back(solution.items[k]);
    if (!solution.machines.empty()) part.machines.push_back(solution.machines[k]);
  }
  return part;
}

Solution ReducedProblem::lifted(const Solution& solution) const {
  Solution whole = free_part(solution);
  whole.items.insert(whole.items.end(), fixed.items.begin(), fixed.items.end());
  whole.machines.insert(whole.machines.end(), fixed.machines.begin(), fixed.machines.end());
  return whole;
}

std::optional<ReducedProblem> reduce(const model::Model& model, const Domains& domains) {
  const Problem& whole = *model.problem;
  const Solution fixed = domains.fixed();
  if (!maximises(model, domains) || has_loose_required_job(domains, fixed) ||
      !can_fix(model, fixed)) {
    return std::nullopt;
  }
  std::optional<std::vector<Budget>> budgets = budgets_beside(model, fixed);
  if (!budgets) return std::nullopt;
  RowsByMachine rows;
  for (const RuleRow* row : domains.open_rows) {
    if (add_as_system_row(*row, domains, rows)) continue;
    std::optional<Budget> quota = sum_budget_of(*row, whole, domains);
    if (!quota || budgets->size() == model.budgets.size() + most_quota_budgets) return std::nullopt;
    budgets->push_back(std::move(*quota));
  }

  ReducedProblem reduced = with_free_items(whole, domains);
  if (!restate_systems(reduced.problem, reduced.fixed, domains, rows)) return std::nullopt;
  reduced.problem.budgets = std::move(*budgets);
  return reduced;
}

std::optional<ReducedProblem> without_forbidden(const Problem& problem) {
  const model::Model model(problem);
  const Domains domains = propagate(model);
  if (!maximises(model, domains) || !domains.open_rows.empty() || !can_fix(model, {}) ||
      has_loose_required_job(domains, {})) {
    return std::nullopt;
  }
  return with_free_items(problem, domains);
}

}  // namespace normpack::presolve
