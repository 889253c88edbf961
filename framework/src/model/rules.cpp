#include "model/rules.hpp"

#include <fmt/core.h>

namespace normpack::model {
namespace {

std::optional<std::string> fault_in_placement(const Problem& problem, const Solution& solution) {
  const Fleet& fleet = *problem.fleet;
  std::vector<bool> served(fleet.job_ids.size());
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index item = solution.items[k];
    const Index machine = solution.machines[k];
    const Index job = fleet.job_of(item);
    if (machine >= fleet.machines.size() ||
        (!fleet.takes_any_job && machine != fleet.options[item].machine)) {
      return fmt::format("{} '{}' is on a {} that is not its option's", fleet.job_word,
                         fleet.job_ids[job], fleet.machine_word);
    }
    if (served[job]) {
      return fmt::format("{} '{}' is assigned twice", fleet.job_word, fleet.job_ids[job]);
    }
    served[job] = true;
  }
  return std::nullopt;
}

std::vector<std::string> faults_on_machines(const Fleet& fleet, const Solution& solution) {
  // Machines that take any job have no systems, and there may be millions of them.
  std::vector<std::vector<Index>> held(fleet.takes_any_job ? 0 : fleet.machines.size());
  std::vector<bool> is_used(fleet.machines.size());
  std::size_t used = 0;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index machine = solution.machines[k];
    if (!is_used[machine]) ++used;
    is_used[machine] = true;
    if (fleet.machines[machine].system) {
      held[machine].push_back(fleet.options[solution.items[k]].position);
    }
  }

  std::vector<std::string> faults;
  if (used > fleet.most_used) {
    faults.push_back(fmt::format("{} are open, and at most {} may be", used, fleet.most_used));
  }
  for (std::size_t i = 0; i < held.size(); ++i) {
    const Machine& machine = fleet.machines[i];
    if (held[i].empty() || machine.system->is_independent(held[i])) continue;
    faults.push_back(fmt::format("the system of {} '{}' does not allow its {}s together",
                                 fleet.machine_word, machine.id, fleet.job_word));
  }
  return faults;
}

}  // namespace

std::optional<std::string> fault_in_form(const Problem& problem, const Solution& solution) {
  for (const Index item : solution.items) {
    if (item >= problem.sizes.size()) return fmt::format("there is no item in row {}", item + 1ULL);
  }
  if (solution.machines.size() != (problem.fleet ? solution.items.size() : 0)) {
    return problem.fleet ? "each item needs one machine" : "this problem has no machines";
  }
  if (problem.fleet) return fault_in_placement(problem, solution);

  std::vector<bool> seen(problem.sizes.size());
  for (const Index item : solution.items) {
    if (seen[item]) return fmt::format("item '{}' is chosen twice", problem.ids[item]);
    seen[item] = true;
  }
  return std::nullopt;
}

std::vector<std::string> faults_in_grouping(const Problem& problem, const Solution& solution) {
  if (problem.fleet) return faults_on_machines(*problem.fleet, solution);
  if (!problem.system || problem.system->is_independent(solution.items)) return {};
  return {"the system does not allow these items together"};
}

}  // namespace normpack::model
