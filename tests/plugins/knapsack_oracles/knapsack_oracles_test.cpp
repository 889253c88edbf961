#include <doctest/doctest.h>

#include <memory>
#include <random>
#include <string>
#include <vector>

#include "normpack/errors.hpp"
#include "normpack/oracles/budgeted.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

std::shared_ptr<const BudgetedOracle> make_oracle(const Value& name, const Problem& problem) {
  return registry().make<BudgetedOracle>(name, {.problem = &problem});
}

class NoPairs final : public IndependenceSystem {
 public:
  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    return items.size() < 2;
  }
  [[nodiscard]] std::size_t k() const override { return 1; }
};

TEST_CASE("each knapsack oracle keeps its factor") {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    std::vector<double> weights;
    std::vector<double> rewards;
    for (unsigned item = 0; item < seed % 11; ++item) {
      weights.push_back(static_cast<double>(random() % 20));
      rewards.push_back(static_cast<double>(random() % 30));
    }
    const auto capacity = static_cast<double>(random() % 60);
    const Problem problem = knapsack(weights, rewards, {{"sum", capacity}});
    const double optimum = brute_force_optimum(problem);

    constexpr double epsilon = 0.25;
    for (const std::string name : {"knapsack_exact", "knapsack_fptas"}) {
      const auto oracle = make_oracle(parse_yaml(name), problem);
      const OracleAnswer answer = oracle->solve({.rewards = rewards,
                                                 .weights = weights,
                                                 .capacity = capacity,
                                                 .epsilon = epsilon,
                                                 .stop = {}});
      const double factor = name == "knapsack_exact" ? 1 : 1 + epsilon;
      CHECK(oracle->factor().at(epsilon) == factor);
      CHECK(answer.complete);
      CHECK(faults_of(problem, {.items = answer.items}).empty());
      CHECK(optimum <= factor * problem.reward->value(answer.items));
    }
  }
}

TEST_CASE("the exact oracle is the default") {
  CHECK(make_oracle({}, knapsack({1}, {1}, {{"sum", 1}}))->factor().at(0.5) == 1);
}

TEST_CASE("the knapsack oracles refuse a system") {
  Problem problem = knapsack({1}, {1}, {{"sum", 1}});
  problem.system = std::make_shared<NoPairs>();
  CHECK_THROWS_AS(make_oracle(parse_yaml("knapsack_exact"), problem), Unsuitable);
  CHECK_THROWS_AS(make_oracle(parse_yaml("knapsack_fptas"), problem), Unsuitable);
}

}  // namespace
}  // namespace normpack::test
