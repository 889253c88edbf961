#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "normpack/problem.hpp"
#include "normpack/registry.hpp"
#include "normpack/result.hpp"
#include "normpack/solve.hpp"

namespace normpack::test {

// With the standard plugins loaded.
[[nodiscard]] const Registry& registry();

[[nodiscard]] std::shared_ptr<const Norm> make_norm(const std::string& yaml);

// The shortest text that reads back as the same number.
[[nodiscard]] std::string text_of(double number);

// With an additive reward, and one budget for each norm (in YAML) and limit.
[[nodiscard]] Problem knapsack(std::vector<double> sizes, std::vector<double> rewards,
                               std::vector<std::pair<std::string, double>> norms_and_limits);

struct InstanceShape {
  std::size_t most_items = 10;
  // The names of the norms to draw from; empty for all. Inside scaled, max_of and sum_of come the
  // other listed norms, or any if no other is listed.
  std::vector<std::string> families = {};
  std::size_t most_budgets = 3;
  bool opaque = true;  // whether a norm may be wrapped in `opaque`
};

struct Instance {
  Problem problem;
  std::string description;  // enough to rebuild it by hand
};

// A tiny knapsack, the same for a seed on every machine. The seeds cover ties, zero sizes and
// rewards, exact fits, limits of 0, room for everything, decimals, and tiny and huge scales.
[[nodiscard]] Instance small_instance(unsigned seed, const InstanceShape& shape = {});

// The YAML of a norm with parameters that suit entries from 0 to about 20.
[[nodiscard]] std::string random_norm(unsigned seed, const InstanceShape& shape = {});

struct FleetShape {
  // Drawn from: assignment, facility_location, related (scheduling with speeds), identical.
  std::vector<std::string> types = {"assignment", "facility_location", "related", "identical"};
  std::size_t most_jobs = 6;
  std::size_t most_machines = 3;
  bool systems = true;  // whether the machines of the first two types may have one
  InstanceShape norms = {};
};

// A tiny problem with a fleet, as varied as small_instance's.
[[nodiscard]] Instance small_fleet_instance(unsigned seed, const FleetShape& shape = {});

// From the YAML of a config's `problem`; otherwise as `knapsack`.
[[nodiscard]] Problem problem_with(const std::string& problem_yaml,
                                   std::vector<std::pair<std::string, double>> norms_and_limits);

// These two share no code with the library. Brute force tries every subset or assignment, and
// gives minus infinity if none is feasible.
[[nodiscard]] bool is_feasible(const Problem& problem, const Solution& solution,
                               double violation = 1);
[[nodiscard]] double brute_force_optimum(const Problem& problem);

[[nodiscard]] Result solve_with(const Problem& problem, const std::string& algorithm_yaml,
                                SolverOptions options = {.time_limit = 1e9, .gap = 0});

// Checks what every result promises: no failure, a feasible solution with the stated reward, a
// bound of at least the optimum, and a status and a proved factor that are true. The empty solution
// under a trivial bound passes, and so does `no_solution` where a rule rejects that, so a test must
// also hold the reward to something.
void check_promises(const Problem& problem, const Result& result, double optimum);

// The same for a run that had no limit: it must prove its factor, or optimality if it has none, or
// that there is no solution.
void check_solved(const Problem& problem, const Result& result, double optimum);

}  // namespace normpack::test
