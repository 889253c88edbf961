#include <atomic>
#include <cmath>
#include <memory>
#include <vector>

#include "named_runs.hpp"
#include "support/at_most_two.hpp"
#include "support/function_reward.hpp"

namespace normpack::test {
namespace {

const std::array<std::string, 4> schemes = {"knapsack_ptas", "ordered_fptas", "sum_reduction",
                                            "bucket_greedy"};

template <class Check>
void for_each_scheme(const Check& check) {
  for (const std::string& scheme : schemes) {
    for (const std::string& order : orders) {
      const std::string yaml = algorithm(scheme, order, "exhausted");
      CAPTURE(yaml);
      check(yaml);
    }
  }
}

Problem forty_items() {
  std::vector<double> sizes;
  std::vector<double> rewards;
  for (int item = 0; item < 40; ++item) {
    sizes.push_back(1 + (item * 37 % 101));
    rewards.push_back(sizes.back() + (item * 13 % 17));
  }
  return knapsack(sizes, rewards, {{"{type: top, count: 8}", 400}});
}

TEST_CASE("a guess that overshoots the budget never wins") {
  const Problem problem = knapsack({1, 1, 1, 1}, {1, 1, 1, 1}, {{"sum", 1}});
  for_each_scheme([&](const std::string& yaml) { CHECK(solve_with(problem, yaml).reward == 1); });
}

TEST_CASE("an item that cannot fit alone does not set the reward scale") {
  const Problem problem = knapsack({10, 1, 1}, {1e6, 100, 1}, {{"sum", 1}});
  for_each_scheme([&](const std::string& yaml) { CHECK(solve_with(problem, yaml).reward == 100); });
}

TEST_CASE("with nothing to earn, the empty solution is optimal and says why") {
  for (const Problem& problem :
       {knapsack({}, {}, {{"sum", 5}}), knapsack({1, 2}, {0, 0}, {{"sum", 5}}),
        knapsack({1, 2}, {3, 4}, {{"sum", 0}})}) {
    for_each_scheme([&](const std::string& yaml) {
      const Result result = solve_with(problem, yaml);
      CHECK(result.status == Status::optimal);
      CHECK(result.solution.items.empty());
      CHECK(guarantee_of(result).proved);
      CHECK(guess_of(result).branch == "no item both earns and fits");
    });
  }
}

TEST_CASE("when everything fits, even rewards that would scale to 0 are taken") {
  const Problem problem = knapsack({1, 2, 0, 9}, {1e9, 1, 1, 5}, {{"sum", 3}, {"max", 2}});
  for_each_scheme([&](const std::string& yaml) {
    const Result result = solve_with(problem, yaml);
    CHECK(result.status == Status::optimal);
    CHECK(result.reward == 1e9 + 2);
    CHECK(guess_of(result).branch == "everything fits");
  });
}

TEST_CASE("a run that is cancelled at once is feasible and proves nothing") {
  const Problem problem = forty_items();
  const double optimum = solve_with(problem, "sum_reduction").reward;
  const std::atomic<bool> cancel = true;
  for (const std::string& scheme : schemes) {
    CAPTURE(scheme);
    const auto made = registry().make<Algorithm>(
        parse_yaml(algorithm(scheme, "plain", "exhausted")), {.problem = &problem});
    const Result result = solve(problem, *made, at_epsilon(0.1), {.cancel = &cancel});
    check_promises(problem, result, optimum);
    CHECK(result.status == Status::interrupted);
    CHECK_FALSE(guarantee_of(result).proved);
    CHECK(guess_of(result).source == "none");
  }
}

TEST_CASE("a run repeats exactly") {
  const Problem problem = forty_items();
  for (const std::string& scheme : schemes) {
    CAPTURE(scheme);
    const Result first = solve_with(problem, scheme);
    const Result second = solve_with(problem, scheme);
    CHECK(guarantee_of(first).proved);
    CHECK(first.solution.items == second.solution.items);
    CHECK(first.counts.at("guesses") == second.counts.at("guesses"));
  }
}

TEST_CASE("a reward that is not additive is refused") {
  Problem problem = forty_items();
  problem.reward = std::make_shared<FunctionReward>(
      [](auto items) { return std::sqrt(static_cast<double>(items.size())); });
  for (const std::string& scheme : schemes) {
    CHECK(mentions(refusal(problem, scheme), "a sum over the items"));
  }
}

TEST_CASE("the knapsack schemes refuse a system") {
  Problem problem = forty_items();
  problem.system = std::make_shared<AtMostTwo>();
  CHECK(mentions(refusal(problem, "knapsack_ptas"), "no independence system"));
  CHECK(mentions(refusal(problem, "ordered_fptas"), "no independence system"));
}

}  // namespace
}  // namespace normpack::test
