#include "support/systems.hpp"

#include <doctest/doctest.h>

#include <atomic>

#include "both_exact.hpp"
#include "normpack/toolkit/system_milp.hpp"

namespace normpack::test {
namespace {

TEST_CASE("milp and exhaustive find the optimum under every system") {
  for (const std::string& family : system_families()) {
    for (unsigned seed = 0; seed < 80; ++seed) {
      const Instance instance = small_system_instance(seed, {.families = {family}});
      CAPTURE(seed);
      CAPTURE(instance.description);
      check_both_exact(instance.problem);
    }
  }
}

TEST_CASE("milp keeps its promises under a system when it is interrupted or may leave a gap") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    const Instance instance = small_system_instance(seed);
    const Problem& problem = instance.problem;
    CAPTURE(seed);
    std::atomic<bool> cancel = false;
    const auto count_down = [&cancel, left = 2 + (seed % 7)](const Progress&) mutable {
      if (--left == 0) cancel = true;
    };
    const auto milp = registry().make<Algorithm>(parse_yaml("milp"), {.problem = &problem});
    const Result result = solve(problem, *milp, {.time_limit = 1e9, .gap = 0.2 * (seed % 2)},
                                {.cancel = &cancel, .on_progress = count_down});
    check_promises(problem, result, brute_force_optimum(problem));
  }
}

// The model has no rows at all, and the caller gives no cuts.
TEST_CASE("the loop completes a model from the yes/no tests alone") {
  const auto solver = registry().make<MilpSolver>({});
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Instance instance = small_system_instance(seed, {.items = {.most_items = 8}});
    const Problem& problem = instance.problem;
    CAPTURE(seed);
    CAPTURE(instance.description);
    Problem budgets_alone = problem;
    budgets_alone.system = nullptr;
    SystemMilp milp{.system = problem.system};
    for (Index item = 0; item < problem.sizes.size(); ++item) {
      milp.items.push_back(item);
      milp.model.add_column({.objective = problem.reward->value({&item, 1}), .is_integer = true});
    }
    milp.admits = [&](std::span<const Index> columns) {
      return faults_of(budgets_alone, {{columns.begin(), columns.end()}}).empty();
    };

    const SystemMilpAnswer answer = solve_system_milp(*solver, milp);
    const double optimum = brute_force_optimum(problem);
    CHECK(answer.outcome != SystemMilpAnswer::Outcome::stopped);
    CHECK(faults_of(problem, {answer.columns}).empty());
    CHECK(problem.reward->value(answer.columns) >= optimum * (1 - 1e-15));
    CHECK(answer.bound >= optimum * (1 - 1e-15));
    CHECK(answer.bound <= optimum * (1 + 1e-7) + 1e-7 * problem.reward->value(milp.items));
  }
}

}  // namespace
}  // namespace normpack::test
