#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "normpack/oracles/single_facility.hpp"
#include "support/messages.hpp"
#include "support/random_source.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

std::shared_ptr<SingleFacilityOracle> oracle_for(const Problem& problem, const std::string& yaml) {
  return registry().make<SingleFacilityOracle>(parse_yaml(yaml), {.problem = &problem});
}

Problem items_under(std::size_t count, const std::string& system) {
  std::string items;
  for (std::size_t item = 0; item < count; ++item) {
    items += "{size: 1, reward: 1, group: g" + std::to_string(item % 2) + "},";
  }
  return problem_with("{type: independent_set, items: [" + items + "], system: " + system + "}",
                      {{"sum", 1}});
}

double total(std::span<const double> values, std::span<const Index> items) {
  double sum = 0;
  for (const Index item : items) sum += values[item];
  return sum;
}

// Integer or not, and with rewards that follow the weights, as LP duals make them.
struct Question {
  Question(unsigned seed, std::size_t count) {
    RandomSource random(seed);
    const double noise = random.pick({0, 1});
    const double slope = random.pick({0, 1, 3});
    for (std::size_t item = 0; item < count; ++item) {
      weights.push_back(random.integer(0, 20));
      weights.back() += noise * random.fraction();
      rewards.push_back((slope * weights.back()) + random.integer(0, 9));
    }
    capacity = random.one_in(10) ? 0 : random.integer(1, 60);
    epsilon = random.pick({0.01, 0.2, 1});
  }
  [[nodiscard]] BudgetedQuery query() const { return {rewards, weights, capacity, epsilon, {}}; }

  std::vector<double> rewards;
  std::vector<double> weights;
  double capacity = 0;
  double epsilon = 0;
};

double best_by_brute_force(const Problem& problem, const BudgetedQuery& query) {
  double best = 0;
  std::vector<Index> items;
  for (unsigned subset = 0; subset < 1U << query.rewards.size(); ++subset) {
    items.clear();
    for (Index item = 0; item < query.rewards.size(); ++item) {
      if (((subset >> item) & 1U) != 0) items.push_back(item);
    }
    const double reward = total(query.rewards, items);
    if (reward <= best || total(query.weights, items) > query.capacity) continue;
    if (problem.system->is_independent(items)) best = reward;
  }
  return best;
}

void check_oracles(const Problem& problem, unsigned seed, const std::vector<std::string>& yamls) {
  const Question question(seed, problem.sizes.size());
  const BudgetedQuery query = question.query();
  const double optimum = best_by_brute_force(problem, query);
  const double gap = seed % 3 == 0 ? 0.1 : 0;
  for (const std::string& yaml : yamls) {
    INFO(yaml, " at seed ", seed);
    const auto oracle = oracle_for(problem, yaml);
    const FacilityAnswer answer = oracle->solve(query, gap);
    const double factor = std::max(1 + gap, oracle->factor().at(query.epsilon));
    CHECK(answer.complete);
    CHECK(problem.system->is_independent(answer.items));
    CHECK(total(query.weights, answer.items) <=
          oracle->violation().at(query.epsilon) * query.capacity);
    CHECK(factor * total(query.rewards, answer.items) >= optimum * (1 - 1e-12));
    CHECK(answer.upper_bound >= optimum * (1 - 1e-12));
  }
}

TEST_CASE("knapsack keeps its factor and bound under every limit on the count") {
  for (std::size_t rank = 0; rank <= 11; ++rank) {
    const Problem problem = items_under(11, "{type: uniform, rank: " + std::to_string(rank) + "}");
    for (unsigned seed = 0; seed < (rank < 6 ? 300U : 30U); ++seed) {
      check_oracles(problem, seed, {"knapsack", "{type: knapsack, method: fptas}"});
    }
  }
}

TEST_CASE("the oracles for any system keep their factors, violations and bounds") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    const Problem problem = small_system_instance(seed).problem;
    check_oracles(problem, seed, {"{type: from_mwis, mwis: greedy}"});
    if (seed < 60) check_oracles(problem, seed, {"milp", "from_budgeted", "from_mwis"});
  }
}

TEST_CASE("each oracle declares what follows from its parts, and the default suits the system") {
  const Problem groups = items_under(4, "{type: partition, column: group, capacity: 1}");
  CHECK(oracle_for(groups, "{type: from_mwis, mwis: greedy}")->factor().at(0.5) == 2);
  CHECK(oracle_for(groups, "from_mwis")->violation().at(0.5) == 1.5);
  CHECK(oracle_for(groups, "{type: from_budgeted, budgeted: lagrangian}")->factor().at(0.5) == 1.5);
  CHECK(oracle_for(groups, "")->factor().at(0.5) == 1);
  check_contains(input_error_of([&] { oracle_for(groups, "knapsack"); }), "a limit on the count");
  // Of the exact oracles, only knapsack knows its work.
  CHECK(std::isfinite(oracle_for(items_under(4, "{type: uniform, rank: 2}"), "")->work()));
}

TEST_CASE("from_mwis takes a set that never fills the capacity, and weightless items at 0") {
  const auto oracle = oracle_for(items_under(2, "{type: uniform, rank: 2}"), "from_mwis");
  const std::vector<double> rewards = {1, 5};
  CHECK(oracle->solve({rewards, std::vector{1.0, 1.0}, 10, 0.1, {}}, 0).items.size() == 2);
  CHECK(oracle->solve({rewards, std::vector{0.0, 1.0}, 0, 0.1, {}}, 0).items ==
        std::vector<Index>{0});
}

TEST_CASE("from_mwis ends at its bound among countless heavy sets, and all honour a stop") {
  const Problem problem = items_under(300, "{type: uniform, rank: 20}");
  const Question question(1, 300);
  BudgetedQuery query{question.rewards, question.weights, 150, 0.001, {}};
  const FacilityAnswer answer = oracle_for(problem, "from_mwis")->solve(query, 0);
  CHECK(answer.complete);
  CHECK(answer.upper_bound <= 2 * total(query.rewards, answer.items));

  CHECK(answer.upper_bound >=
        total(query.rewards, oracle_for(problem, "knapsack")->solve(query, 0).items));
  query.stop.deadline = Clock::now();
  for (const char* name : {"knapsack", "from_mwis", "from_budgeted", "milp"}) {
    const FacilityAnswer cut_short = oracle_for(problem, name)->solve(query, 0);
    CHECK_FALSE(cut_short.complete);
    CHECK(problem.system->is_independent(cut_short.items));
    CHECK(cut_short.upper_bound >= total(query.rewards, answer.items) / 1.001);
  }
}

}  // namespace
}  // namespace normpack::test
