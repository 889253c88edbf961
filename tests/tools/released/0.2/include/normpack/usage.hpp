#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "normpack/problem.hpp"
#include "normpack/result.hpp"

// What a solution uses of each resource and of each part of a budget, for reports.
namespace normpack {

// False for `infeasible` and `no_solution`. The result's `budgets` then have the use of the bases,
// and diagnosis.hpp says more.
[[nodiscard]] inline bool has_solution(const Result& result) {
  return result.status != Status::infeasible && result.status != Status::no_solution;
}

// The names of the budgets that the bases alone break. If there is any, no solution exists.
[[nodiscard]] std::vector<std::string> conflict_of(const Problem& problem);

// The machines that rules keep open, rising.
[[nodiscard]] std::vector<Index> kept_open_of(const Problem& problem);

// (upper_bound - reward) / the larger of their magnitudes, never below 0; or 1 with no solution.
[[nodiscard]] double gap_between(double reward, double upper_bound);

struct PartUse {
  std::uint64_t number = 0;  // as in View::Part
  std::string name;
  double used = 0;
  double limit = 0;
};

struct GroupTotal {
  std::string name;
  double total = 0;  // as the norm sees it
};

// All is empty if the norm fails.
struct BudgetDetail {
  // With `each`: the parts that hold something or have a limit of their own, by falling share of
  // the limit. The first is the tightest, which BudgetUse and the other two describe.
  std::vector<PartUse> parts = {};
  std::vector<GroupTotal> groups = {};  // with `group`: those above 0, largest first
  std::vector<double> entries = {};     // what the norm sees, largest first
};

[[nodiscard]] BudgetDetail detail_of(const Problem& problem, const Budget& budget,
                                     const Solution& solution);

struct ResourceLoads {
  // The resource's; or the budget's if it has `where`, or sees the resource as no earlier one does.
  std::string name;
  std::vector<double> loads;  // by machine: (base + its jobs' sizes) / capacity
};

// For each resource that a budget or a term sees as loads. Empty if all budgets see `loads_of`, and
// name no resource for it.
[[nodiscard]] std::vector<ResourceLoads> resource_loads(const Problem& problem,
                                                        const Solution& solution);

// By item. Empty if the reward is not additive, or if a problem with an objective has none.
[[nodiscard]] std::span<const double> shown_rewards(const Problem& problem);

struct ResourceSizes {
  std::string name;
  std::span<const double> sizes;  // by item; valid while the problem lives
};

// Each column of sizes that a budget reads in full. If there is none, the problem's own as `size`.
[[nodiscard]] std::vector<ResourceSizes> resource_sizes(const Problem& problem);

}  // namespace normpack
