#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <set>
#include <string>
#include <vector>

#include "normpack/errors.hpp"
#include "normpack/run.hpp"
#include "support/dice.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

// Every algorithm as it comes, and the oracles and orders that are no default.
std::vector<std::string> every_wiring() {
  std::vector<std::string> wirings = {
      "{type: ordered_fptas, order: plain}",
      "{type: sum_reduction, order: plain, budgeted: knapsack_fptas}",
      "{type: sum_reduction, order: plain, budgeted: lagrangian}",
      "{type: threshold_matroid, order: plain, mwis: matroid_intersection}",
      "{type: submodular_knapsack, order: plain, variant: basic}",
      "{type: submodular_knapsack, cardinality: stochastic_greedy}",
      "{type: submodular_bicriteria, order: plain}",
      "{type: identical_bicriteria, order: plain}",
      "{type: config_lp, order: plain}",
      "{type: config_lp, single_facility: from_mwis}",
      "{type: max_config_lp, single_facility: {type: knapsack, method: fptas}}"};
  for (const Registry::Entry* entry : registry().entries(Algorithm::kind)) {
    wirings.push_back(entry->description.name);
  }
  return wirings;
}

Instance instance_for(unsigned seed) {
  const std::vector<std::vector<std::string>> families = {
      {}, {"top"}, {"sum"}, {"max"}, {"ordered"}};
  const InstanceShape shape{
      .families = families[seed / 2 % families.size()], .most_budgets = 1, .opaque = false};
  return seed % 2 == 0 ? small_instance(seed, shape)
                       : small_fleet_instance(seed, {.systems = seed % 3 == 0, .norms = shape});
}

TEST_CASE("every algorithm keeps its promises in little memory and at a tiny epsilon") {
  const std::vector<std::string> wirings = every_wiring();
  std::set<std::string> served;
  std::set<std::string> notes;
  for (unsigned seed = 0; seed < 120; ++seed) {
    const auto [problem, description] = instance_for(seed);
    const double optimum = brute_force_optimum(problem);
    Dice dice(seed);
    for (const std::string& wiring : wirings) {
      // Promises hold wherever a run is stopped, so the limit only keeps endless proofs short.
      const SolverOptions options{
          .time_limit = 0.02,
          .gap = 0,
          .epsilon = dice.pick({0.1, 1e-9, 1e-300}),
          .memory_limit = static_cast<std::size_t>(dice.pick({1, 2000, 1e6}))};
      INFO(wiring, ", epsilon ", options.epsilon, ", memory ", options.memory_limit, ", seed ",
           seed, ": ", description);
      try {
        const Result result = solve_with(problem, wiring, options);
        check_promises(problem, result, optimum);
        notes.insert(result.notes.begin(), result.notes.end());
        served.insert(wiring);
      } catch (const InputError&) {
        continue;  // it does not serve this problem
      }
    }
  }
  CHECK(served.size() == wirings.size());
  CHECK_FALSE(notes.empty());
}

// Rewards that follow the sizes, so that bounds settle little.
Problem hard_knapsack(unsigned seed, const std::string& norm) {
  Dice dice(seed);
  std::vector<double> sizes(14);
  std::vector<double> rewards(sizes.size());
  for (std::size_t item = 0; item < sizes.size(); ++item) {
    sizes[item] = dice.whole(1000, 9000);
    rewards[item] = sizes[item] + dice.whole(0, 9);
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
          problem, wiring, {.time_limit = 1e9, .gap = 0, .epsilon = 1e-9, .memory_limit = 4000});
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

TEST_CASE("a stop keeps what the parts of an algorithm have found") {
  const Problem problem = problem_with(
      "{type: scheduling, machines: 40, jobs: [{size: 3, reward: 4}, {size: 2, reward: 3}, {size: "
      "2, reward: 2}]}",
      {{"{type: top, count: 2}", 5}});
  for (const std::string wiring : {"reduction", "top_split", "config_lp"}) {
    CAPTURE(wiring);
    const auto algorithm = registry().make<Algorithm>(parse_yaml(wiring), {.problem = &problem});
    std::atomic<bool> cancel = false;
    double seen = 0;
    const auto stop_at_first = [&](const Progress& row) {
      seen = row.reward;
      if (seen > 0) cancel = true;
    };
    const Result result = solve(problem, *algorithm, {.time_limit = 1e9},
                                {.cancel = &cancel, .on_progress = stop_at_first});
    check_promises(problem, result, 9);
    CHECK(seen > 0);
    CHECK(result.reward == seen);
  }
}

}  // namespace
}  // namespace normpack::test
