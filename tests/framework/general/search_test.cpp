#include <doctest/doctest.h>

#include <cmath>

#include "auto/general/search/greedy.hpp"
#include "auto/general/search/neighbours.hpp"
#include "run/run_model.hpp"
#include "support/some_tasks.hpp"
#include "support/viewed_instances.hpp"

namespace normpack::test {
namespace {

// Returns how many of the solutions on the way had no penalty.
unsigned check_random_walk(const Problem& problem, unsigned seed) {
  Run run(problem, {.time_limit = 1e9, .gap = 0}, {});
  if (!run::has_incumbent(run)) return 0;
  const automatic::Constraints constraints(run::model_of(run));
  const automatic::Columns columns(run, constraints);
  if (columns.count() == 0) return 0;
  const automatic::Guide guide = plain_guide(constraints, columns);
  automatic::SearchState state(problem, constraints, columns);
  base::QuickRandom random(seed);
  automatic::Greedy(run, state, guide, random).construct();
  automatic::Neighbours neighbours(state, guide, HUGE_VAL, random);
  unsigned feasible = 0;
  for (int step = 0; step < 40; ++step) {
    const automatic::Move move = neighbours.draw();
    const double expected = state.reward() + state.reward_change(move);
    if (std::isinf(state.usage().penalty_change(move, HUGE_VAL)) || !state.make(move)) continue;
    neighbours.follow(move);
    const Solution solution = state.solution(state.choices());
    const double scale = 1e-9 * run.upper_bound();
    CHECK(std::abs(state.reward() - expected) <= scale);
    CHECK(std::abs(problem.reward->value(solution.items) - expected) <= scale);
    if (!state.usage().is_feasible()) continue;
    CHECK(is_feasible(problem, solution, 1 + 1e-9));
    ++feasible;
  }
  return feasible;
}

TEST_CASE("after any moves the state has the true reward, and no penalty only if it is feasible") {
  unsigned feasible = 0;
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const Instance instance = viewed_instance(seed, {.opaque_reward = true});
    CAPTURE(seed);
    CAPTURE(instance.description);
    feasible += check_random_walk(instance.problem, seed);
  }
  CHECK(feasible > 10'000);
}

TEST_CASE("packing and annealing alone find the optimum of nearly every tiny instance") {
  unsigned missed = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    const Instance instance = viewed_instance(seed, {.opaque_reward = true});
    CAPTURE(seed);
    CAPTURE(instance.description);
    const double optimum = brute_force_optimum(instance.problem);
    const Result result = solve_by_tasks(
        instance.problem,
        "plain_packing root_lp priced_packing penalty_annealing " + knapsack_tasks, 2'000'000);
    check_promises(instance.problem, result, optimum);
    missed += result.reward < optimum * (1 - 1e-9) ? 1 : 0;
  }
  CHECK(missed <= 4);
}

}  // namespace
}  // namespace normpack::test
