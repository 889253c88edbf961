#include <doctest/doctest.h>

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "every_run.hpp"

namespace normpack::test {
namespace {

TEST_CASE("every algorithm keeps its promises in little memory and at a tiny epsilon") {
  std::set<std::string> notes;
  for_every_run(1'000'000, 0.4,
                [&](const Problem& problem, double optimum, const Algorithm& algorithm,
                    RandomSource& random) {
                  // Promises hold wherever a run is stopped, so the time limit only keeps endless
                  // proofs short.
                  SolverOptions options{.time_limit = 1000, .gap = 0};
                  options.epsilon = random.pick({0.1, 1e-9, 1e-300});
                  options.memory_limit = static_cast<std::size_t>(random.pick({1, 2000, 1e6}));
                  INFO("epsilon ", options.epsilon, ", memory ", options.memory_limit);
                  const Result result = solve(problem, algorithm, options);
                  check_promises(problem, result, optimum);
                  notes.insert(result.notes.begin(), result.notes.end());
                  return result.reward;
                });
  CHECK(notes.size() >= 5);
}

// Rewards that follow the sizes, so that bounds prune little.
Problem hard_knapsack(unsigned seed, const std::string& norm) {
  RandomSource random(seed);
  std::vector<double> sizes(14);
  std::vector<double> rewards(sizes.size());
  for (std::size_t item = 0; item < sizes.size(); ++item) {
    sizes[item] = random.integer(1000, 9000);
    rewards[item] = sizes[item] + random.integer(0, 9);
  }
  return knapsack(sizes, rewards, {{norm, 30'001}});
}

TEST_CASE("a search that runs out of memory ends with a true bound, and says why") {
  for (const std::string wiring :
       {"auto", "{type: ordered_fptas, order: plain}", "{type: sum_reduction, order: plain}",
        "{type: sum_reduction, order: plain, budgeted: lagrangian}"}) {
    CAPTURE(wiring);
    int unfinished = 0;
    for (unsigned seed = 0; seed < 5; ++seed) {
      const Problem problem = hard_knapsack(seed, "{type: top, count: 6}");
      const Result result = solve_with(
          problem, wiring, {.time_limit = 1e9, .gap = 0, .epsilon = 1e-9, .memory_limit = 1000});
      check_promises(problem, result, brute_force_optimum(problem));
      CHECK(result.reward > 0);
      if (result.status == Status::optimal) continue;
      ++unfinished;
      CHECK(result.status == Status::finished);
      CHECK(std::ranges::any_of(result.notes, [](const std::string& note) {
        return note.find("solver.memory_limit") != std::string::npos;
      }));
    }
    CHECK(unfinished > 0);
  }
}

TEST_CASE("a top count far above the number of items costs nothing") {
  const Problem problem = knapsack({3, 2, 2}, {4, 3, 3}, {{"{type: top, count: 1e15}", 4}});
  for (const std::string wiring : {"auto", "milp", "ordered_fptas", "sum_reduction"}) {
    CHECK(solve_with(problem, wiring).reward == 6);
  }
}

}  // namespace
}  // namespace normpack::test
