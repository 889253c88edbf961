#include <doctest/doctest.h>

#include <cmath>

#include "auto/general/search/greedy.hpp"
#include "auto/general/search/neighbours.hpp"
#include "normpack/signed_rewards.hpp"
#include "run/run_model.hpp"
#include "support/ruled_instances.hpp"
#include "support/some_tasks.hpp"
#include "support/viewed_instances.hpp"

namespace normpack::test {
namespace {

Instance drawn_instance(unsigned seed) {
  return seed % 2 == 0 ? viewed_instance(seed / 2, {.opaque_reward = true})
                       : ruled_instance(seed / 2);
}

// The state allows for decimals that cancel, and leaves the last bit to the run.
bool misses_a_row_by_rounding(const Problem& problem, const Solution& solution) {
  bool is_missed = false;
  for (const NamedRule& rule : rules_of(problem)) {
    for (const auto& [number, part, total] : broken_rows(*rule.stated, solution)) {
      const RuleRow& row = rule.stated->rows[number];
      const auto [lowest, highest] = row.range_of(part);
      const double miss = std::max(lowest - total, total - highest);
      if (row.terms.empty() || miss > 1e-12 * std::abs(row.terms.front().coefficient)) return false;
      is_missed = true;
    }
  }
  return is_missed;
}

// Returns how many of the solutions on the way had no penalty.
unsigned check_random_walk(const Problem& problem, unsigned seed) {
  Run run(problem, {.time_limit = 1e9, .gap = 0}, {});
  if (run.upper_bound() == -HUGE_VAL) return 0;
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
    if (std::isinf(state.penalty_change(move, HUGE_VAL)) || !state.make(move)) continue;
    neighbours.follow(move);
    const Solution solution = state.solution(state.choices());
    const double scale = 1e-9 * (run.upper_bound() + columns.reward_scale);
    CHECK(std::abs(state.reward() - expected) <= scale);
    CHECK(std::abs(signed_value(*problem.reward, solution.items) - expected) <= scale);
    if (!state.is_feasible()) continue;
    CHECK(
        (is_feasible(problem, solution, 1 + 1e-9) || misses_a_row_by_rounding(problem, solution)));
    ++feasible;
  }
  return feasible;
}

TEST_CASE("after any moves the state has the true reward, and no penalty only if it is feasible") {
  unsigned feasible = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    const Instance instance = drawn_instance(seed);
    CAPTURE(seed);
    CAPTURE(instance.description);
    feasible += check_random_walk(instance.problem, seed);
  }
  CHECK(feasible > 10'000);
}

TEST_CASE("packing and annealing alone find the optimum of nearly every tiny instance") {
  unsigned missed = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    const Instance instance = drawn_instance(seed);
    CAPTURE(seed);
    CAPTURE(instance.description);
    const double optimum = brute_force_optimum(instance.problem);
    const Result result = solve_by_tasks(
        instance.problem,
        "plain_packing root_lp priced_packing penalty_annealing " + knapsack_tasks, 2'000'000);
    check_promises(instance.problem, result, optimum);
    missed += result.reward < optimum - (1e-9 * std::abs(optimum)) ? 1 : 0;
  }
  CHECK(missed <= 6);
}

}  // namespace
}  // namespace normpack::test
