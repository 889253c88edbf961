#include "model/well_formed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/wording.hpp"
#include "normpack/view.hpp"

namespace normpack::model {
namespace {

bool is_amount(double number) { return std::isfinite(number) && number >= 0; }

std::optional<std::string> fault_in_options(const Fleet& fleet, std::size_t item_count) {
  std::size_t listed = 0;
  for (const Machine& machine : fleet.machines) {
    if (!std::ranges::is_sorted(machine.options)) return "a machine's options must be rising";
    listed += machine.options.size();
  }
  if (fleet.options.size() != item_count || listed != item_count) {
    return "each item must be one of the fleet's options, and one of its machine's";
  }
  for (Index item = 0; item < item_count; ++item) {
    const auto [job, machine, position] = fleet.options[item];
    if (job >= fleet.job_ids.size() || machine >= fleet.machines.size() ||
        position >= fleet.machines[machine].options.size() ||
        fleet.machines[machine].options[position] != item) {
      return fmt::format("option {} does not name a job, a machine and its place there", item);
    }
  }
  return std::nullopt;
}

std::optional<std::string> fault_in_fleet(const Fleet& fleet, std::size_t item_count) {
  if (fleet.machines.empty()) return "a fleet needs at least one machine";
  if (fleet.most_used > fleet.machines.size()) return "most_used is more than there are machines";
  for (const Machine& machine : fleet.machines) {
    if (!is_amount(machine.speed) || machine.speed == 0) {
      return fmt::format("a speed is {}, expected a finite number above 0", machine.speed);
    }
    if (fleet.takes_any_job && (machine.system || !machine.options.empty())) {
      return "a fleet that takes any job has no options or systems";
    }
  }
  if (!fleet.takes_any_job) return fault_in_options(fleet, item_count);
  if (fleet.job_ids.size() != item_count) return "the fleet needs a job id for each item";
  return std::nullopt;
}

}  // namespace

std::optional<std::string> fault_in_items(const Problem& problem) {
  if (problem.ids.size() != problem.sizes.size()) {
    return fmt::format("there are {} ids and {} sizes, expected one of each for an item",
                       problem.ids.size(), problem.sizes.size());
  }
  if (const auto bad = std::ranges::find_if_not(problem.sizes, is_amount);
      bad != problem.sizes.end()) {
    return fmt::format("the size of item {} is {}, expected a finite number of at least 0",
                       bad - problem.sizes.begin(), *bad);
  }
  if (!problem.fleet) return std::nullopt;
  if (problem.system) return "a problem with a fleet has its systems on the machines";
  return fault_in_fleet(*problem.fleet, problem.sizes.size());
}

std::optional<std::string> fault_in_problem(const Problem& problem) {
  if (!problem.reward) return "it has no reward";
  for (const Budget& budget : problem.budgets) {
    if (!budget.norm || !is_amount(budget.limit)) {
      return fmt::format("the budget '{}' needs a norm, and a finite limit of at least 0",
                         budget.name);
    }
  }
  return fault_in_items(problem);
}

std::optional<std::string> view_in_the_way(const Problem& problem) {
  const Budget* budget = first_with_view(problem);
  if (budget == nullptr) return std::nullopt;
  const std::string& key = view_of(*budget)->key;
  return fmt::format("it needs all budgets to see one vector of {}, and the budget {} has {}",
                     problem.fleet ? "loads" : "sizes", io::in_quotes(budget->name),
                     key.empty() ? "a view of its own" : "the key " + io::in_quotes(key));
}

}  // namespace normpack::model
