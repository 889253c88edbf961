#include <doctest/doctest.h>

#include <memory>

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

TEST_CASE("the exact oracle is the default, and the other declares 1 + epsilon") {
  const Problem problem = knapsack({1}, {1}, {{"sum", 1}});
  CHECK(make_oracle({}, problem)->factor().at(0.5) == 1);
  CHECK(make_oracle(parse_yaml("knapsack_fptas"), problem)->factor().at(0.5) == 1.5);
}

TEST_CASE("the knapsack oracles refuse a system") {
  Problem problem = knapsack({1}, {1}, {{"sum", 1}});
  problem.system = std::make_shared<NoPairs>();
  CHECK_THROWS_AS(make_oracle(parse_yaml("knapsack_exact"), problem), Unsuitable);
  CHECK_THROWS_AS(make_oracle(parse_yaml("knapsack_fptas"), problem), Unsuitable);
}

}  // namespace
}  // namespace normpack::test
