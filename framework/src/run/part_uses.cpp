#include "run/part_uses.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "base/indices.hpp"
#include "run/entry_totals.hpp"

namespace normpack {
namespace {

double tightness_of(const PartUse& use) {
  if (std::isinf(use.used)) return use.used;
  return use.used > 0 ? use.used / use.limit : 0;
}

PartUse use_of_part(const Budget& budget, std::uint64_t part, Entries entries) {
  PartUse use{.number = part, .name = {}, .limit = run::budget_in(budget, part).limit};
  if (!entries.empty()) {
    // Above a capacity of 0. Norms take only finite entries.
    use.used = std::isinf(entries.front()) ? entries.front() : norm_value(*budget.norm, entries);
  }
  if (const BudgetView* own = view_of(budget); own != nullptr && own->view->has_parts()) {
    use.name = own->name_of(part);
    if (use.name.empty()) use.name = std::to_string(part);
  }
  return use;
}

std::vector<GroupTotal> group_totals(const Problem& problem, const BudgetView& own,
                                     const Solution& solution, std::uint64_t part) {
  if (own.view->item_groups.empty() && own.view->machine_groups.empty()) return {};
  run::EntryTotals totals(*own.view, problem.fleet.get(), kept_open_of(problem));
  totals.add(solution);
  std::vector<GroupTotal> groups;
  for (const auto& [total, group] : totals.entries_in(part)) {
    const bool has_name = group < own.group_names.size();
    groups.push_back({has_name ? own.group_names[group] : std::to_string(group), total});
  }
  return groups;
}

}  // namespace

Solution run::in_table_order(const Solution& solution) {
  std::vector<Index> order = base::indices_below(solution.items.size());
  std::ranges::sort(order, {}, [&](Index position) { return solution.items[position]; });
  Solution sorted;
  for (const Index position : order) {
    sorted.items.push_back(solution.items[position]);
    if (!solution.machines.empty()) sorted.machines.push_back(solution.machines[position]);
  }
  return sorted;
}

std::vector<View::Part> run::parts_seen(const Problem& problem, const Budget& budget,
                                        const Solution& solution) {
  const BudgetView* own = view_of(budget);
  return own != nullptr ? own->view->parts(problem.fleet.get(), solution, kept_open_of(problem))
                        : View::of(problem).parts(problem.fleet.get(), solution);
}

Entries run::entries_in(std::span<const View::Part> parts, std::uint64_t number) {
  const auto found = std::ranges::lower_bound(parts, number, {}, &View::Part::number);
  return found != parts.end() && found->number == number ? Entries(found->entries) : Entries();
}

Budget run::budget_in(const Budget& budget, std::uint64_t part) {
  return model::VectorBudget{budget, 0, view_of(budget)}.in_part(part);
}

std::vector<PartUse> run::part_uses(const Budget& budget, std::span<const View::Part> parts) {
  std::vector<PartUse> uses;
  uses.reserve(parts.size());
  for (const auto& [number, entries] : parts) uses.push_back(use_of_part(budget, number, entries));
  if (const BudgetView* own = view_of(budget)) {
    for (const auto& [number, limit] : own->limits) {
      if (std::ranges::binary_search(parts, number, {}, &View::Part::number)) continue;
      uses.push_back(use_of_part(budget, number, {}));
    }
  }
  if (uses.empty()) uses.push_back({.name = {}, .limit = budget.limit});
  std::ranges::sort(uses, {}, [](const PartUse& use) {
    return std::tuple(-tightness_of(use), use.limit, use.used > 0 ? -use.used : 0, use.number);
  });
  return uses;
}

std::vector<std::string> run::broken_by_bases(const model::Model& model) {
  std::vector<std::string> names;
  for (const model::VectorBudget& budget : model.budgets) {
    // A norm that refuses even no entries is at fault, and proves nothing.
    if (!model.is_within(budget, {}) && budget.admits({})) names.push_back(budget.name);
  }
  return names;
}

std::vector<std::string> conflict_of(const Problem& problem) {
  model::Model model(problem);
  model.kept_open.clear();
  return run::broken_by_bases(model);
}

std::vector<Index> kept_open_of(const Problem& problem) {
  std::set<Index> machines;
  for (const NamedRule& rule : rules_of(problem)) {
    machines.insert(rule.stated->kept_open.begin(), rule.stated->kept_open.end());
  }
  return {machines.begin(), machines.end()};
}

double gap_between(double reward, double upper_bound) {
  if (upper_bound <= reward) return 0;
  if (std::isinf(reward)) return 1;
  return (upper_bound - reward) / std::max(std::abs(upper_bound), std::abs(reward));
}

BudgetDetail detail_of(const Problem& problem, const Budget& budget, const Solution& solution) {
  const std::vector<View::Part> seen = run::parts_seen(problem, budget, solution);
  const BudgetView* own = view_of(budget);
  BudgetDetail detail;
  try {
    if (own != nullptr && own->view->has_parts()) detail.parts = run::part_uses(budget, seen);
  } catch (...) {
    return {};  // the run has reported that failure, and its result must still be written
  }
  std::erase_if(detail.parts, [](const PartUse& use) { return use.name.empty(); });
  const std::uint64_t tightest = detail.parts.empty() ? 0 : detail.parts.front().number;
  const Entries entries = run::entries_in(seen, tightest);
  detail.entries.assign(entries.begin(), entries.end());
  if (own != nullptr) detail.groups = group_totals(problem, *own, solution, tightest);
  return detail;
}

}  // namespace normpack
