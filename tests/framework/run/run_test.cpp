#include "normpack/run.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "base/common_step.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

Problem three_items() { return knapsack({4, 3, 2}, {10, 6, 4}, {{"sum", 6}, {"max", 9}}); }

TEST_CASE("a run accepts only feasible improvements") {
  const Problem problem = three_items();
  Run run(problem, {}, {});
  CHECK_FALSE(run.offer({{0, 1}}));
  CHECK_FALSE(run.offer({{2, 2}}));
  CHECK_FALSE(run.offer({{3}}));
  CHECK(run.reward() == 0);
  CHECK(run.offer({{2, 0}}));
  CHECK_FALSE(run.offer({{1, 2}}));
  CHECK(run.result(std::nullopt).solution.items == std::vector<Index>{0, 2});
}

TEST_CASE("a run with a violation may pass its bound, which stays that of the true limits") {
  const Problem problem = three_items();
  Run run(problem, {.gap = 0}, {}, 1.2);
  run.tighten_bound(14);
  CHECK(run.offer({{0, 2}}));
  CHECK(run.result(1).status == Status::optimal);
  CHECK_FALSE(run.offer({{0, 1, 2}}));
  CHECK(run.offer({{0, 1}}));
  run.tighten_bound(15);

  const Result result = run.result(1);
  CHECK(result.reward == 16);
  CHECK(result.upper_bound == 14);
  CHECK(result.gap == 0);
  CHECK(result.status == Status::within_gap);
  CHECK(result.violation == 1.2);

  const std::vector<double> entries = {4, 3};
  CHECK(run.tolerates(entries));
  CHECK_FALSE(run.admits(entries));
  Run part(run, problem, {});
  CHECK_FALSE(part.offer({{0, 1}}));
}

TEST_CASE("bounds round down to the rewards' step, and only they prove a factor") {
  const Problem problem = three_items();
  Run run(problem, {.gap = 0}, {});
  run.offer({{0, 2}});
  CHECK_FALSE(run.proves(1.2));
  CHECK(run.result(1.2).status == Status::finished);
  run.tighten_bound(17.9);
  CHECK(run.upper_bound() == 16);
  CHECK(run.proves(1.2));
  CHECK(run.cutoff() == doctest::Approx(16));
  CHECK(run.cutoff() < 16);
  run.tighten_bound(15.9);
  CHECK(run.result(1.2).status == Status::optimal);
  CHECK_THROWS_AS(run.tighten_bound(std::nan("")), RunError);
}

TEST_CASE("a bound that a solution disproves is withdrawn") {
  const Problem problem = three_items();
  Run run(problem, {}, {});
  run.tighten_bound(6);
  CHECK_THROWS_AS(run.offer({{0}}), RunError);
  CHECK(run.reward() == 10);
  CHECK(run.upper_bound() == 20);
}

TEST_CASE("a nested run has its own solution, and shares counts and cancellation") {
  const Problem problem = three_items();
  std::atomic<bool> cancel = false;
  Run outer(problem, {}, {.cancel = &cancel});
  Run inner(outer, problem, {});
  inner.offer({{0}});
  inner.count("guesses", 2);
  cancel = true;
  CHECK(inner.done());
  const Result result = outer.result(std::nullopt);
  CHECK(result.reward == 0);
  CHECK(result.counts.at("guesses") == 2);
  CHECK(result.status == Status::interrupted);
}

TEST_CASE("an algorithm that throws still leaves its best solution") {
  struct Failing : Algorithm {
    void solve(Run& run) const override {
      run.offer({{0}});
      throw std::runtime_error("out of ideas");
    }
  };
  const Result result = solve(three_items(), Failing{});
  CHECK(result.reward == 10);
  CHECK(result.failure == "out of ideas");
}

TEST_CASE("a budget binds when it keeps something out") {
  const Result result = solve_with(three_items(), "auto");
  CHECK(result.budgets[0].binds);
  CHECK_FALSE(result.budgets[1].binds);
  CHECK_FALSE(solve_with(knapsack({4, 2}, {1, 1}, {{"sum", 6}}), "auto").budgets[0].binds);
}

TEST_CASE("decimals get room for rounding, and integers get none") {
  CHECK(solve_with(knapsack({0.1, 0.2}, {1, 1}, {{"sum", 0.3}}), "auto").reward == 2);
  CHECK(solve_with(knapsack({0.1, 0.200000000001}, {1, 1}, {{"sum", 0.3}}), "auto").reward == 1);
  for (const double half : {1e8, 1e13, 2e15, 4e15}) {
    CAPTURE(half);
    CHECK(solve_with(knapsack({half + 1, half}, {3, 2}, {{"sum", 2 * half}}), "auto").reward == 3);
    CHECK(solve_with(knapsack({half, half}, {3, 2}, {{"sum", 2 * half}}), "auto").reward == 5);
  }
}

TEST_CASE("the grain of decimals is found despite their binary form") {
  const base::CommonStep cents(std::vector{0.15, 1.1, 0.35});
  CHECK(cents.step() == 0.05);
  CHECK(cents.steps_in(1.1) == 22);
  CHECK(cents.round_down(0.15 + 1.1 + 0.35) == 1.6);
  CHECK_FALSE(cents.leaves_room(0.15 + 1.1, 1.299));
  CHECK(base::CommonStep(std::vector{1.0 / 3}).step() == 0);
}

}  // namespace
}  // namespace normpack::test
