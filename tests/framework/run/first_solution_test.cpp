#include <doctest/doctest.h>

#include <algorithm>
#include <memory>

#include "normpack/errors.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"
#include "support/rewards.hpp"
#include "support/systems.hpp"
#include "support/viewed_instances.hpp"

namespace normpack::test {
namespace {

Instance any_instance(unsigned seed) {
  Instance instance = seed % 2 == 0 ? small_fleet_instance(seed) : small_system_instance(seed);
  if (seed % 5 == 0) add_random_reward(instance, seed);
  return instance;
}

// Well formed, but seldom feasible.
Solution reckless_solution(const Problem& problem, unsigned seed) {
  RandomSource random(seed);
  Solution solution;
  const Fleet* fleet = problem.fleet.get();
  std::vector<bool> is_placed(fleet != nullptr ? fleet->job_ids.size() : 0);
  for (Index item = 0; item < problem.sizes.size(); ++item) {
    if (random.one_in(4)) continue;
    if (fleet != nullptr) {
      if (fleet->machines.empty() || is_placed[fleet->job_of(item)]) continue;
      is_placed[fleet->job_of(item)] = true;
      solution.machines.push_back(fleet->takes_any_job
                                      ? static_cast<Index>(random.below(fleet->machines.size()))
                                      : fleet->options[item].machine);
    }
    solution.items.push_back(item);
  }
  return solution;
}

Result solve_from(const Problem& problem, const Algorithm& algorithm, Solution first) {
  return solve(problem, algorithm, {.time_limit = 1e9, .gap = 0},
               {.first_solution = std::move(first)});
}

struct Idle : Algorithm, ServesViews {
  void solve(Run& /*run*/) const override {}
};

TEST_CASE("from any start, auto proves the optimum") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Instance instance = any_instance(seed);
    INFO("seed ", seed, ": ", instance.description);
    const Problem& problem = instance.problem;
    const Result result =
        solve_from(problem, *registry().make<Algorithm>({}, {.problem = &problem}),
                   reckless_solution(problem, seed));
    check_promises(problem, result, brute_force_optimum(problem));
    CHECK(result.status == Status::optimal);
  }
}

TEST_CASE("a feasible start is kept whole, and another loses only what cannot stay") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    const Instance instance = any_instance(seed);
    INFO("seed ", seed, ": ", instance.description);
    const Problem& problem = instance.problem;
    const Solution given = reckless_solution(problem, seed);
    const Result result = solve_from(problem, Idle(), given);
    REQUIRE(is_feasible(problem, result.solution));
    CHECK(result.progress.front().reward == result.reward);
    CHECK(std::ranges::includes(given.items, result.solution.items));
    if (is_feasible(problem, given)) CHECK(result.reward == problem.reward->value(given.items));
  }
}

TEST_CASE("one item that no longer fits does not take the others with it") {
  const Problem problem = knapsack({9, 5, 4, 1, 3}, {90, 20, 12, 2, 1}, {{"max", 8}, {"sum", 7}});
  const Result result = solve_from(problem, Idle(), {{0, 1, 2, 3, 4}});
  CHECK(result.solution.items == std::vector<Index>{1, 3});
  CHECK(result.counts.at("start_dropped") == 3);
}

TEST_CASE("under any views, a start is kept whole or repaired") {
  unsigned repaired = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    const Instance instance = viewed_instance(seed);
    INFO("seed ", seed, ": ", instance.description);
    const Problem& problem = instance.problem;
    const Solution given = reckless_solution(problem, seed);
    const Result result = solve_from(problem, Idle(), given);
    REQUIRE(!result.failure);
    REQUIRE((result.status == Status::infeasible) == !is_feasible(problem, {}));
    if (result.status == Status::infeasible) continue;
    REQUIRE(is_feasible(problem, result.solution));
    CHECK(std::ranges::includes(given.items, result.solution.items));
    if (is_feasible(problem, given)) {
      CHECK(result.reward == problem.reward->value(given.items));
      continue;
    }
    // A repair that the run rejected would leave nothing, though some choice fits alone.
    bool one_fits = false;
    for (std::size_t k = 0; k < given.items.size(); ++k) {
      Solution one{{given.items[k]}};
      if (problem.fleet) one.machines = {given.machines[k]};
      one_fits = one_fits || (problem.reward->value(one.items) > 0 && is_feasible(problem, one));
    }
    if (!one_fits || (problem.fleet && problem.fleet->most_used < problem.fleet->machines.size())) {
      continue;
    }
    CHECK(result.reward > 0);
    ++repaired;
  }
  CHECK(repaired >= 100);
}

TEST_CASE("a start loses items only in the part that is over its limit") {
  Problem problem = knapsack({1, 1, 1, 1, 1}, {9, 8, 1, 1, 1}, {{"sum", 6}});
  View view{.item_parts = {0, 0, 1, 1, 0}, .item_part_count = 2};
  view.set_sizes({4, 4, 3, 3, 0});
  problem.budgets[0] = with_view(problem.budgets[0], {std::make_shared<const View>(view)});
  CHECK(solve_from(problem, Idle(), {{0, 1, 2, 3, 4}}).solution.items ==
        std::vector<Index>{0, 2, 3, 4});
}

TEST_CASE("a named algorithm says when its answer is the start") {
  const Problem problem = knapsack({6, 4, 5}, {8, 5, 7}, {{"sum", 9}});
  const auto scheme =
      registry().make<Algorithm>(parse_yaml("knapsack_ptas"), {.problem = &problem});
  const Result result = solve_from(problem, *scheme, {{1, 2}});
  check_promises(problem, result, 12);
  CHECK(result.guess.value_or(GuessOrigin()).source == "the start");
  CHECK_THROWS_AS((void)solve_from(problem, *scheme, {{1, 1}}), InputError);
  CHECK_THROWS_AS((void)solve_from(problem, *scheme, {{3}}), InputError);
}

}  // namespace
}  // namespace normpack::test
