#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>
#include <numeric>
#include <string>
#include <vector>

#include "cases.hpp"
#include "normpack/oracles/budgeted.hpp"
#include "support/messages.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

constexpr const char* unfilled = "{type: lagrangian, leftover: leave}";
constexpr double no_guesses = 1e9;  // an epsilon that the first patched set meets

struct Numbers {
  std::vector<double> rewards;
  std::vector<double> weights;
  double capacity = 0;
};

// The seeds cover zeros, equal densities, exact fits, decimals, and tiny and huge scales.
Numbers random_numbers(unsigned seed, std::size_t count) {
  RandomSource random(seed);
  const auto range = static_cast<std::size_t>(random.pick({2, 6, 30, 1000}));
  const double reward_scale = random.pick({1, 1, 1, 0.1, 1e-200, 1e200});
  const double weight_scale = random.pick({1, 1, 1, 0.1, 1e-200, 1e200});
  const bool correlated = random.one_in(2);
  const double bonus = random.pick({0, 0, 1, 7});
  Numbers numbers;
  for (std::size_t item = 0; item < count; ++item) {
    const double weight = random.integer(0, range);
    numbers.weights.push_back(weight * weight_scale);
    numbers.rewards.push_back((correlated ? weight + bonus : random.integer(0, range)) *
                              reward_scale);
  }
  // Callers leave room for rounding in the capacity.
  numbers.capacity =
      random.integer(0, 3 * range) * weight_scale * (weight_scale == 1 ? 1 : 1 + 1e-13);
  return numbers;
}

// Checks that the answer is feasible, and returns its reward if it is complete.
double reward_of(const Problem& problem, const std::string& yaml, const Numbers& numbers,
                 double epsilon, const Stop& stop = {}) {
  const OracleAnswer answer = oracle_for<BudgetedOracle>(problem, yaml)
                                  ->solve({.rewards = numbers.rewards,
                                           .weights = numbers.weights,
                                           .capacity = numbers.capacity,
                                           .epsilon = epsilon,
                                           .stop = stop});
  check_chosen(problem, numbers.rewards, answer.items);
  CHECK(sum_over(numbers.weights, answer.items) <= numbers.capacity);
  return answer.complete ? sum_over(numbers.rewards, answer.items) : -1;
}

void check_budgeted_factor(const std::vector<std::string>& oracles, const SystemShape& shape,
                           const std::vector<double>& epsilons, unsigned seeds) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const Instance instance = small_system_instance(seed, shape);
    const Problem& problem = instance.problem;
    CAPTURE(seed);
    CAPTURE(instance.description);
    const Numbers numbers = random_numbers(seed, problem.sizes.size());
    const double optimum =
        best_by_trying_all(problem, numbers.rewards, numbers.weights, numbers.capacity);
    for (const std::string& yaml : oracles) {
      for (const double epsilon : epsilons) {
        CHECK(optimum <= (1 + epsilon + 1e-14) * reward_of(problem, yaml, numbers, epsilon));
      }
    }
  }
}

TEST_CASE("lagrangian is within 1 + epsilon of the optimum") {
  const auto check = [](const std::vector<std::string>& families, bool opaque) {
    check_budgeted_factor({"lagrangian", unfilled},
                          {.items = {.most_items = 12}, .families = families, .opaque = opaque},
                          {0, 0.02, 0.3}, 400);
  };
  check({"uniform", "partition", "laminar", "graphic", "transversal", "linear"}, true);
  check({"two_matroids"}, false);
  check({"matching", "b_matching"}, false);
}

TEST_CASE("the budgeted milp is exact") { check_budgeted_factor({"milp"}, {}, {0}, 150); }

// The least Lagrangian bound, by bisection on the multiplier.
double lagrangian_bound(const Problem& problem, const Numbers& numbers) {
  const auto oracle = oracle_for<MwisOracle>(problem, "");
  double bound = std::numeric_limits<double>::infinity();
  double low = 0;
  double high = std::ranges::max(numbers.rewards);
  for (int step = 0; step < 30; ++step) {
    const double price = std::midpoint(low, high);
    std::vector<double> priced(numbers.rewards.size());
    std::ranges::transform(numbers.rewards, numbers.weights, priced.begin(),
                           [&](double reward, double weight) { return reward - (price * weight); });
    const std::vector<Index> items = oracle->solve(priced, {}).items;
    bound = std::min(bound, sum_over(priced, items) + (price * numbers.capacity));
    (sum_over(numbers.weights, items) > numbers.capacity ? low : high) = price;
  }
  return bound;
}

// Each reward is the weight plus a value for each end, so at a multiplier of 1 all perfect
// matchings tie, and the sets on either side of the capacity lie far apart.
Numbers tied_numbers(unsigned seed, const Bipartite& graph) {
  RandomSource random(seed);
  const std::size_t range = std::size_t{2} * (seed % 4);
  std::vector<double> values(2 * graph.side);
  for (double& value : values) value = random.integer(0, range);
  Numbers numbers;
  for (std::size_t edge = 0; edge < graph.us.size(); ++edge) {
    const double weight = random.integer(0, 2) + (edge % 2 == 0 ? 0 : 8);
    numbers.weights.push_back(weight);
    numbers.rewards.push_back(weight + values[graph.us[edge]] + values[graph.vs[edge]]);
  }
  numbers.capacity = random.integer(graph.side, 9 * graph.side);
  return numbers;
}

TEST_CASE("patching loses at most one largest reward in matroids, and two in matchings") {
  const std::vector<std::pair<std::string, double>> systems_and_losses = {
      {"graphic", 1},
      {"{type: partition, column: u, capacity: 1}", 1},
      {both_sides(1), 1},
      {both_sides(2), 1},
      {"{type: intersection, of: [graphic, {type: partition, column: u, capacity: 2}]}", 1},
      {"matching", 2},
      {"{type: matching, capacity: 2}", 2},
      {"{type: matching, most_edges: 22}", 2},
      {"{type: matching, capacity: 2, most_edges: 40}", 2}};
  for (unsigned shape = 0; shape < 3; ++shape) {
    const Bipartite graph(shape, 25, 50 + (15 * shape * shape));
    for (const auto& [system, loss] : systems_and_losses) {
      const Problem problem = graph.under(system);
      for (unsigned seed = 0; seed < 12; ++seed) {
        INFO(system, ", shape ", shape, ", seed ", seed);
        const Numbers numbers = tied_numbers(seed + (12 * shape), graph);
        const double reward = reward_of(problem, unfilled, numbers, no_guesses);
        CHECK(reward + (loss * std::ranges::max(numbers.rewards)) >=
              lagrangian_bound(problem, numbers) - 1e-3);
      }
    }
  }
}

// Patching a ring leaves a node of each side bare. Here one half of the ring has dear nodes on one
// side and the other half on the other, so a wrong start loses two of them.
TEST_CASE("patching starts a cycle where the gasoline lemma says") {
  const Bipartite ring(0, 20, 40);
  const Problem problem = ring.under(both_sides(1));
  for (const bool u_first : {false, true}) {
    Numbers numbers;
    for (std::size_t edge = 0; edge < ring.us.size(); ++edge) {
      const auto is_dear = [&](std::size_t place, bool first) {
        return place % 10 != 0 && (place < 10) == first;
      };
      const bool dear =
          is_dear(ring.us[edge], u_first) || is_dear(ring.vs[edge] - ring.side, !u_first);
      numbers.weights.push_back(edge % 2 == 0 ? 1 : 21);
      numbers.rewards.push_back(numbers.weights.back() + (dear ? 110 : 10));
    }
    // Turning the ring moves the place where an exchange's steps begin.
    for (std::size_t turn = 0; turn < 4; ++turn) {
      std::ranges::rotate(numbers.rewards, numbers.rewards.begin() + 10);
      for (int capacity = 30; capacity < 420; capacity += 57) {
        numbers.capacity = capacity;
        const double reward = reward_of(problem, unfilled, numbers, no_guesses);
        CHECK(reward + std::ranges::max(numbers.rewards) >=
              lagrangian_bound(problem, numbers) - 1e-3);
      }
    }
  }
}

TEST_CASE("guessing finds the heavy item that patching loses") {
  // The first edge is the densest, and leaves no room for the fifth, which is far from it.
  const Numbers numbers{.rewards = {2, 0, 0, 0, 100, 0, 0, 0},
                        .weights = {1, 0, 0, 0, 100, 0, 0, 0},
                        .capacity = 100};
  for (const std::string& system :
       {std::string("graphic"), std::string("matching"), both_sides(1)}) {
    const Problem problem = Bipartite(0, 4, 8).under(system);
    CHECK(reward_of(problem, "lagrangian", numbers, no_guesses) == 2);
    CHECK(reward_of(problem, "lagrangian", numbers, 0.1) == 100);
  }
}

TEST_CASE("a set that passes the capacity by a hair is not taken") {
  const Problem problem = Bipartite(0, 2, 4).under("{type: uniform, rank: 3}");
  for (const std::string name : {"lagrangian", "milp"}) {
    const Numbers integral{
        .rewards = {9, 9, 4, 0}, .weights = {1e14, 1e14 + 1, 1e14 - 1, 0}, .capacity = 2e14};
    CHECK(reward_of(problem, name, integral, 0.01) == 13);
    const Numbers uneven{.rewards = {9, 5, 4, 0}, .weights = {1, 1e-15, 0.5, 0}, .capacity = 1};
    CHECK(reward_of(problem, name, uneven, 0.01) == 9);
  }
}

TEST_CASE("an item that can never be chosen does not blur the rewards") {
  const Problem problem = Bipartite(0, 2, 4).under(
      "{type: partition, column: u, capacity: [{id: 0, capacity: 0}, {id: 1, capacity: 1}]}");
  const Numbers numbers{.rewards = {1e30, 0, 1, 9}, .weights = {1, 1, 1, 1}, .capacity = 1};
  CHECK(reward_of(problem, unfilled, numbers, 0.1) == 9);
}

TEST_CASE("lagrangian serves a plain knapsack, but knapsack_exact stays the default") {
  const Problem problem = knapsack({1, 1, 1}, {1, 1, 1}, {{"sum", 1}});
  const Numbers numbers{.rewards = {5, 4, 4}, .weights = {3, 2, 2}, .capacity = 4};
  CHECK(reward_of(problem, "lagrangian", numbers, 0.1) == 8);
  const auto chosen = oracle_for<BudgetedOracle>(problem, "");
  const auto exact = oracle_for<BudgetedOracle>(problem, "knapsack_exact");
  const BudgetedOracle& one = *chosen;
  const BudgetedOracle& other = *exact;
  CHECK((typeid(one) == typeid(other)));
}

TEST_CASE("lagrangian refuses other systems, and names milp") {
  const Problem problem = Bipartite(0, 5, 20).under("{type: opaque, of: matching}");
  const std::string message =
      input_error_of([&] { oracle_for<BudgetedOracle>(problem, "lagrangian"); });
  check_contains(message, "needs a matroid, an intersection of two, or a matching");
  check_contains(message, "These can: milp");
}

TEST_CASE("a stopped budgeted oracle says so, and its set is feasible") {
  const Bipartite graph(0, 100, 2000);
  // Even weights cannot fill an odd capacity, so no bound ends an exact search.
  Numbers numbers{.rewards = {}, .weights = {}, .capacity = 2001};
  for (unsigned edge = 0; edge < 2000; ++edge) numbers.weights.push_back(2 * (1 + (edge % 37)));
  numbers.rewards = numbers.weights;
  const std::atomic<bool> cancel = true;
  for (const std::string& system :
       {std::string("graphic"), std::string("matching"), both_sides(1)}) {
    const Problem problem = graph.under(system);
    CHECK(reward_of(problem, "milp", numbers, 0, {.cancel = &cancel}) == -1);
    CHECK(reward_of(problem, "lagrangian", numbers, 0, {.cancel = &cancel}) == -1);
    for (int microseconds = 100; microseconds < 30'000; microseconds *= 2) {
      const Stop soon{.deadline = Clock::now() + std::chrono::microseconds(microseconds)};
      CHECK(reward_of(problem, "lagrangian", numbers, 0, soon) == -1);
    }
  }
}

}  // namespace
}  // namespace normpack::test
