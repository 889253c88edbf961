#include "normpack/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "model/derived_rewards.hpp"
#include "model/rules.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack {

std::shared_ptr<Problem> problem_of_items(const Table& items) {
  auto problem = std::make_shared<Problem>();
  problem->table = items;
  problem->sizes = items.amounts("size");
  problem->ids = items.ids();
  return problem;
}

Problem problem_of_machine(const Problem& problem, const Machine& machine) {
  Problem own;
  if (problem.fleet && problem.fleet->takes_any_job) {
    own = problem;
    own.fleet.reset();
    own.budgets.clear();
    return own;
  }
  for (const Index item : machine.options) {
    own.ids.push_back(problem.ids[item]);
    own.sizes.push_back(problem.sizes[item]);
  }
  if (problem.table.row_count() > 0) own.table = problem.table.rows(machine.options);
  own.system = machine.system;
  own.whole_has_id = problem.whole_has_id;
  if (problem.reward) own.reward = model::reward_through(problem.reward, machine.options);
  return own;
}

std::vector<double> loads_of(const Problem& problem, const Solution& solution) {
  const std::vector<Machine>& machines = problem.fleet->machines;
  std::vector<CompensatedSum> totals(machines.size());
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    totals[solution.machines[k]].add(problem.sizes[solution.items[k]]);
  }
  std::vector<double> loads(machines.size());
  for (std::size_t i = 0; i < loads.size(); ++i) loads[i] = totals[i].value() / machines[i].speed;
  return loads;
}

std::vector<double> entries_of(const Problem& problem, const Solution& solution) {
  std::vector<double> entries;
  if (problem.fleet) {
    entries = loads_of(problem, solution);
    std::erase(entries, 0);
  } else {
    entries.reserve(solution.items.size());
    for (const Index item : solution.items) entries.push_back(problem.sizes[item]);
  }
  if (!std::ranges::is_sorted(entries, std::greater{})) std::ranges::sort(entries, std::greater{});
  return entries;
}

std::vector<std::string> faults_of(const Problem& problem, const Solution& solution,
                                   double violation) {
  if (auto fault = model::fault_in_form(problem, solution)) return {std::move(*fault)};
  std::vector<std::string> faults = model::faults_in_grouping(problem, solution);
  const std::vector<double> entries = entries_of(problem, solution);
  for (const Budget& budget : problem.budgets) {
    if (budget.relaxed(violation).admits(entries)) continue;
    faults.push_back(fmt::format("budget '{}' is exceeded: {} used of {}", budget.name,
                                 norm_value(*budget.norm, entries), budget.limit));
    if (violation != 1) faults.back() += fmt::format(" x the violation {}", violation);
  }
  return faults;
}

}  // namespace normpack
