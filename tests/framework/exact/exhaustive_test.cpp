#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "support/at_most_two.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

class RootOf final : public Reward {
 public:
  explicit RootOf(std::shared_ptr<const Reward> inner) : inner_(std::move(inner)) {}
  [[nodiscard]] double value(std::span<const Index> items) const override {
    return std::sqrt(inner_->value(items));
  }

 private:
  std::shared_ptr<const Reward> inner_;
};

TEST_CASE("exhaustive proves the optimum under any norm, system and reward") {
  for (unsigned seed = 0; seed < 3000; ++seed) {
    Instance instance = small_instance(seed);
    Problem& problem = instance.problem;
    CAPTURE(seed);
    CAPTURE(instance.description);
    if (seed % 5 == 0) problem.system = std::make_shared<AtMostTwo>();
    if (seed % 7 == 0) problem.reward = std::make_shared<RootOf>(problem.reward);

    const Result result = solve_with(problem, "exhaustive");
    check_promises(problem, result, brute_force_optimum(problem));
    CHECK(result.status == Status::optimal);
  }
}

TEST_CASE("exhaustive claims nothing when it is cut short") {
  const std::vector<double> ones(200, 1.0);
  const Problem problem = knapsack(ones, ones, {{"sum", 100}});
  const Result result = solve_with(problem, "exhaustive", {.time_limit = 0.01, .gap = 0});
  check_promises(problem, result, 100);
  CHECK(result.status == Status::time_limit);
  CHECK(result.upper_bound == 200);
}

}  // namespace
}  // namespace normpack::test
