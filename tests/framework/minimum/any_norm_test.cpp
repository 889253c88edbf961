// Every norm, view, rule and floor, against brute force.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "mip/exact/exact.hpp"
#include "normpack/diagnosis.hpp"
#include "support/minimised_instances.hpp"
#include "support/seeds.hpp"
#include "support/some_tasks.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

void check_every_exact_algorithm(unsigned seed) {
  const Instance instance = minimised_instance(seed, {.size = 5, .opaque_reward = true});
  INFO("seed ", seed, ": ", instance.description);
  const Problem& problem = instance.problem;
  const double optimum = brute_force_optimum(problem);
  for (const std::string algorithm : {"auto", "milp", "exhaustive"}) {
    CAPTURE(algorithm);
    const std::size_t threads = seed % 8 == 0 ? 2 : 1;
    check_solved(problem,
                 solve_with(problem, algorithm, {.time_limit = 1e9, .gap = 0, .threads = threads}),
                 optimum);
  }
}

TEST_CASE(
    "auto, milp and exhaustive find the least objective, or prove that there is no solution") {
  for_seeds(500, check_every_exact_algorithm);
}

TEST_CASE("taking nothing beats a start that takes something") {
  const Problem problem = problem_from(
      "{problem: {type: selection, items: [{size: 1, reward: 1}]}, minimize: {norm: sum}, "
      "reward_at_least: 0}");
  Run run(problem, {.gap = 0}, {});
  REQUIRE(run.offer({{0}, {}}));
  mip::search_exhaustively(run);
  check_solved(problem, run.result({}), 0);
}

// Returns whether the tasks have found the optimum.
bool check_tasks(unsigned seed, const std::string& tasks) {
  const Instance instance = minimised_instance(seed, {.size = 5});
  INFO("seed ", seed, ": ", instance.description);
  const double optimum = brute_force_optimum(instance.problem);
  const Result result = solve_by_tasks(instance.problem, "propagation " + tasks, 12'000'000);
  check_promises(instance.problem, result, optimum);
  return result.reward >= optimum * (1 + 1e-9);
}

TEST_CASE("the general tasks give true bounds, and nearly always the optimum") {
  const unsigned count = from_environment("NORMPACK_SEED_COUNT", 400);
  unsigned found = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    found +=
        check_tasks(seed,
                    "plain_packing largest_moves root_lp priced_packing lp_tree penalty_annealing")
            ? 1
            : 0;
  }
  CHECK(found > 0.85 * count);  // they leave floors on submodular rewards to the next
}

TEST_CASE("the search on the limit gives true bounds, and nearly always the optimum") {
  const unsigned count = from_environment("NORMPACK_SEED_COUNT", 300);
  unsigned found = 0;
  for (unsigned seed = 0; seed < count; ++seed)
    found += check_tasks(seed, "limit_search bonus_packing") ? 1 : 0;
  CHECK(found > 0.85 * count);
}

TEST_CASE("a conflict under an objective is infeasible by itself") {
  unsigned conflicts = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Instance instance = minimised_instance(seed, {.size = 4, .systems = false});
    INFO("seed ", seed, ": ", instance.description);
    Problem problem = instance.problem;
    if (brute_force_optimum(problem) > -HUGE_VAL) continue;
    const Diagnosis diagnosis = diagnosis_of(solve_with(problem, "auto"));
    const auto is_left_out = [&](const auto& member) {
      return std::ranges::count(diagnosis.conflict, member.name, &ConflictMember::name) == 0;
    };
    std::vector<NamedRule> rules(rules_of(problem).begin(), rules_of(problem).end());
    std::erase_if(rules, is_left_out);
    std::erase_if(problem.budgets, is_left_out);
    const bool has_floor = !is_left_out(ConflictMember{"reward_at_least"});
    if (!has_floor || problem.reward->capability<ItemRewards>() != nullptr)
      problem.whole_has_id = {};
    set_rules(problem, rules);
    CHECK(brute_force_optimum(problem) == -HUGE_VAL);
    CHECK(diagnosis.is_irreducible);
    ++conflicts;
  }
  CHECK(conflicts > 40);
}

}  // namespace
}  // namespace normpack::test
