#include <doctest/doctest.h>

#include <memory>

#include "normpack/errors.hpp"
#include "normpack/oracles/budgeted.hpp"
#include "support/at_most_two.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

std::shared_ptr<const BudgetedOracle> make_oracle(const Value& name, const Problem& problem) {
  return registry().make<BudgetedOracle>(name, {.problem = &problem});
}

TEST_CASE("the exact oracle is the default, and the other declares 1 + epsilon") {
  const Problem problem = knapsack({1}, {1}, {{"sum", 1}});
  CHECK(make_oracle({}, problem)->factor().at(0.5) == 1);
  CHECK(make_oracle(parse_yaml("knapsack_fptas"), problem)->factor().at(0.5) == 1.5);
}

TEST_CASE("the knapsack oracles refuse a system") {
  Problem problem = knapsack({1}, {1}, {{"sum", 1}});
  problem.system = std::make_shared<AtMostTwo>();
  CHECK_THROWS_AS(make_oracle(parse_yaml("knapsack_exact"), problem), Unsuitable);
  CHECK_THROWS_AS(make_oracle(parse_yaml("knapsack_fptas"), problem), Unsuitable);
}

}  // namespace
}  // namespace normpack::test
