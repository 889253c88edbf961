#include "normpack/toolkit/linear_knapsack.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace normpack {
namespace {

struct Knapsack {
  std::vector<double> rewards;
  std::vector<double> weights;
  double capacity = 0;

  [[nodiscard]] BudgetedQuery query(double epsilon = 0) const {
    return {.rewards = rewards,
            .weights = weights,
            .capacity = capacity,
            .epsilon = epsilon,
            .stop = {}};
  }
};

// Whole weights, with rewards that are unrelated, close to them, or them plus or minus a constant.
Knapsack random_knapsack(unsigned seed, unsigned most_items, unsigned heaviest) {
  std::mt19937 random(seed);
  const auto draw = [&](unsigned most) { return static_cast<double>(random() % (most + 1)); };
  Knapsack knapsack;
  double total = 0;
  for (auto left = random() % (most_items + 1); left > 0; --left) {
    const double weight = draw(heaviest);
    const std::vector<double> rewards = {
        draw(heaviest), weight + draw(heaviest / 10), weight + 10,    std::max(0.0, weight - 10),
        weight,         std::sqrt(weight + draw(3)),  draw(999) / 100};
    knapsack.weights.push_back(weight);
    knapsack.rewards.push_back(rewards[seed % rewards.size()]);
    total += weight;
  }
  knapsack.capacity = std::floor(total * draw(11) / 10);
  return knapsack;
}

double optimum_by_table(const Knapsack& knapsack) {
  std::vector<double> best(static_cast<std::size_t>(knapsack.capacity) + 1);
  for (std::size_t i = 0; i < knapsack.weights.size(); ++i) {
    const auto weight = static_cast<std::size_t>(knapsack.weights[i]);
    for (std::size_t room = best.size(); room-- > weight;) {
      best[room] = std::max(best[room], best[room - weight] + knapsack.rewards[i]);
    }
  }
  return best.back();
}

void check_answer(const Knapsack& knapsack, const KnapsackAnswer& answer, double optimum,
                  double epsilon) {
  double weight = 0;
  double reward = 0;
  for (const Index item : answer.items) {
    weight += knapsack.weights[item];
    reward += knapsack.rewards[item];
  }
  constexpr double rounding = 1 + 1e-13;
  CHECK(std::ranges::adjacent_find(answer.items) == answer.items.end());
  CHECK(weight <= knapsack.capacity);
  CHECK(answer.reward == doctest::Approx(reward).epsilon(1e-13));
  CHECK(answer.upper_bound * rounding >= optimum);
  if (answer.complete) CHECK(answer.upper_bound <= (1 + epsilon) * reward * rounding);
}

TEST_CASE("the core program keeps its factor, and is exact for epsilon 0") {
  for (unsigned seed = 0; seed < 1400; ++seed) {
    CAPTURE(seed);
    const Knapsack knapsack = random_knapsack(seed, seed % 10 == 0 ? 120 : 16, 200);
    const double optimum = optimum_by_table(knapsack);
    for (const double epsilon : {0.0, 0.01, 0.5}) {
      const KnapsackAnswer answer = solve_linear_knapsack(knapsack.query(epsilon));
      CHECK(answer.complete);
      check_answer(knapsack, answer, optimum, epsilon);
    }
  }
}

TEST_CASE("the bound holds when the states are thinned") {
  int incomplete = 0;
  for (unsigned seed = 0; seed < 700; ++seed) {
    CAPTURE(seed);
    const Knapsack knapsack = random_knapsack(seed, 40, 300);
    const KnapsackAnswer answer =
        solve_linear_knapsack(knapsack.query(), {.most_states = 2 + (seed % 20)});
    const double optimum = optimum_by_table(knapsack);
    check_answer(knapsack, answer, optimum, 0);
    // The greedy solution loses at most the break item.
    if (optimum > 0) CHECK(answer.reward + std::ranges::max(knapsack.rewards) >= optimum);
    incomplete += answer.complete ? 0 : 1;
  }
  CHECK(incomplete > 50);
}

TEST_CASE("numbers near 1e10 that differ by 1 are told apart") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Knapsack knapsack;
    for (int i = 0; i < 10; ++i) {
      knapsack.weights.push_back(1e10 + static_cast<double>(random() % 20));
      knapsack.rewards.push_back(1e10 + static_cast<double>(random() % 20));
    }
    knapsack.capacity = 5e10 + static_cast<double>(random() % 70);
    double optimum = 0;
    for (unsigned set = 0; set < 1024; ++set) {
      double weight = 0;
      double reward = 0;
      for (unsigned i = 0; i < 10; ++i) {
        weight += ((set >> i) & 1U) * knapsack.weights[i];
        reward += ((set >> i) & 1U) * knapsack.rewards[i];
      }
      if (weight <= knapsack.capacity) optimum = std::max(optimum, reward);
    }
    const KnapsackAnswer answer = solve_linear_knapsack(knapsack.query());
    CHECK(answer.reward == optimum);
    CHECK(answer.upper_bound == optimum);
  }
}

TEST_CASE("even weights under an odd capacity are proved with few states") {
  Knapsack knapsack;
  for (int i = 1; i <= 60; ++i) knapsack.weights.push_back(2.0 * (1000 + i * i));
  knapsack.capacity = 100001;
  const KnapsackOptions few{.most_states = 1 << 14};

  knapsack.rewards = knapsack.weights;
  CHECK(solve_linear_knapsack(knapsack.query(), few).upper_bound == 100000);
  knapsack.rewards.assign(60, 7);
  const KnapsackAnswer answer = solve_linear_knapsack(knapsack.query(), few);
  CHECK(answer.complete);
  CHECK(answer.reward == optimum_by_table(knapsack));
}

TEST_CASE("densities beyond the range of a double do no harm") {
  const Knapsack knapsack{{4e-200, 3e-200, 3e-200}, {3e200, 2e200, 2e200}, 4e200};
  CHECK(solve_linear_knapsack(knapsack.query()).items == std::vector<Index>{1, 2});
}

TEST_CASE("a stop leaves a feasible answer and a true bound") {
  const Knapsack knapsack = random_knapsack(1, 60, 500);
  BudgetedQuery query = knapsack.query();
  query.stop.deadline = Clock::now();
  check_answer(knapsack, solve_linear_knapsack(query), optimum_by_table(knapsack), 0);
}

}  // namespace
}  // namespace normpack
