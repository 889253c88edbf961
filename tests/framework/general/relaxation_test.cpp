// The bounds for any model, each by itself, so that no heuristic can hide a false one.
#include <doctest/doctest.h>

#include <cmath>

#include "auto/general/bound/node_solver.hpp"
#include "run/run_model.hpp"
#include "support/ruled_instances.hpp"
#include "support/some_tasks.hpp"
#include "support/viewed_instances.hpp"

namespace normpack::test {
namespace {

// Of the root's LP, with no incumbent but the empty solution.
double root_bound(const Problem& problem, std::size_t most_pools) {
  Run run(problem, {.time_limit = 1e9, .gap = 0}, {});
  if (run.upper_bound() == -HUGE_VAL) return -HUGE_VAL;
  const automatic::Constraints constraints(run::model_of(run));
  const automatic::Columns columns(run, constraints, nullptr, most_pools);
  if (columns.count() == 0) return run.reward();
  const automatic::LinearRelaxation relaxation(run, constraints, columns);
  automatic::LpNode root = automatic::LpNode::root_of(relaxation);
  return automatic::NodeSolver(relaxation).solve(run, root) ? root.bound : -HUGE_VAL;
}

TEST_CASE("the relaxation bounds the optimum, however few pools the machines are in") {
  unsigned tight = 0;
  for (unsigned seed = 0; seed < 1200; ++seed) {
    const Instance instance =
        viewed_instance(seed, {.size = 4, .most_machines = 5, .types = {"related", "identical"}});
    CAPTURE(seed);
    CAPTURE(instance.description);
    const double optimum = brute_force_optimum(instance.problem);
    if (std::isinf(optimum)) continue;
    const double bound = root_bound(instance.problem, 1 + (seed % 3));
    CHECK(bound >= optimum * (1 - 1e-13));
    tight += bound <= 1.01 * optimum ? 1 : 0;
  }
  CHECK(tight > 400);
}

TEST_CASE("the LP's tree alone proves the optimum where every choice has a column") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    const Instance instance = viewed_instance(
        seed, {.types = {"selection", "assignment", "facility_location"}, .opaque_reward = true});
    CAPTURE(seed);
    CAPTURE(instance.description);
    check_solved(instance.problem,
                 solve_by_tasks(instance.problem, "root_lp lp_tree " + knapsack_tasks),
                 brute_force_optimum(instance.problem));
  }
}

TEST_CASE("the LP's tree keeps a true bound with pools, at a gap, and when its work runs out") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    const Instance instance = viewed_instance(seed + 5000, {.opaque_reward = true});
    CAPTURE(seed);
    CAPTURE(instance.description);
    const Result result = solve_by_tasks(instance.problem, "plain_packing root_lp lp_tree",
                                         std::uint64_t{5000} << (seed % 12), 0.03 * (seed % 5));
    check_promises(instance.problem, result, brute_force_optimum(instance.problem));
  }
}

TEST_CASE("the relaxation prices rules, however few pools the machines are in") {
  unsigned infeasible = 0;
  unsigned proved = 0;
  for (unsigned seed = 0; seed < 1200; ++seed) {
    const Instance instance = ruled_instance(
        seed, {.base = {.size = 4, .most_machines = 5, .types = {"related", "identical"}}});
    CAPTURE(seed);
    CAPTURE(instance.description);
    const double optimum = brute_force_optimum(instance.problem);
    const double bound = root_bound(instance.problem, 1 + (seed % 5));
    CHECK(bound >= optimum - (1e-13 * std::abs(optimum)));
    infeasible += std::isinf(optimum) ? 1 : 0;
    proved += bound == -HUGE_VAL ? 1 : 0;
  }
  CHECK(2 * proved > infeasible);
}

TEST_CASE("the LP's tree alone settles problems with rules where every choice has a column") {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const Instance instance =
        ruled_instance(seed, {.base = {.types = {"selection", "assignment", "facility_location"}}});
    CAPTURE(seed);
    CAPTURE(instance.description);
    if (model::Model(instance.problem).is_packing()) continue;  // its rules have no rows
    check_solved(instance.problem,
                 solve_by_tasks(instance.problem, "root_lp lp_tree " + knapsack_tasks),
                 brute_force_optimum(instance.problem));
  }
}

}  // namespace
}  // namespace normpack::test
