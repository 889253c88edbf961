#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/budget.hpp"
#include "normpack/component.hpp"
#include "normpack/fleet.hpp"
#include "normpack/reward.hpp"
#include "normpack/system.hpp"
#include "normpack/table.hpp"

namespace normpack {

// Choose items for the most reward while their sizes, or the loads that they put on a fleet's
// machines, stay within every budget. A component of this kind reads the items; the config adds
// the budgets and the reward.
struct Problem : Component {
  static constexpr std::string_view kind = "problem";

  std::vector<std::string> ids;
  std::vector<double> sizes;  // finite and non-negative
  Table table;                // the items' rows, for rewards and systems to read their columns

  std::shared_ptr<const IndependenceSystem> system;  // null if any items may go together
  std::shared_ptr<const Fleet> fleet;  // null for a selection; a problem with one has no `system`
  std::shared_ptr<const Reward> reward;
  std::vector<Budget> budgets;

  // Set for a part of a larger problem: whether the whole has this id. Tables may then name it.
  std::function<bool(std::string_view)> whole_has_id;
};

// For a problem type's factory: an item for each row, from the columns id and size.
[[nodiscard]] std::shared_ptr<Problem> problem_of_items(const Table& items);

// One machine's own selection problem, for its system and its oracles: its options in their order,
// or every job, under the machine's system. Sizes are not divided by the speed. It has no budgets,
// and a reward only if the whole problem has one.
[[nodiscard]] Problem problem_of_machine(const Problem& problem, const Machine& machine);

struct Solution {
  std::vector<Index> items;
  std::vector<Index> machines = {};  // with a fleet, the machine of each of those items
};

// Each machine's total size over its speed, in the fleet's order. usage.hpp has other resources.
[[nodiscard]] std::vector<double> loads_of(const Problem& problem, const Solution& solution);

// What a solution makes of a fleet, for reports.
struct FleetUse {
  std::vector<double> loads;        // by machine
  std::vector<std::size_t> counts;  // by machine: its jobs
  std::vector<Index> left_out;      // rising numbers in Fleet::job_ids
};

[[nodiscard]] FleetUse fleet_use(const Problem& problem, const Solution& solution);

// The vector that the norm of a budget with no view sees.
[[nodiscard]] std::vector<double> entries_of(const Problem& problem, const Solution& solution);

// Every rule that the solution breaks, in words; empty if it is feasible. Uses only the yes/no
// tests of the norms and the systems. Each limit is multiplied by `violation`.
[[nodiscard]] std::vector<std::string> faults_of(const Problem& problem, const Solution& solution,
                                                 double violation = 1);

}  // namespace normpack
