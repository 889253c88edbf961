#include "normpack/config.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <string>
#include <vector>

#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {
namespace {

constexpr const char* two_items = R"(problem:
  type: knapsack
  items: [{id: a, size: 2, reward: 3}, {id: b, size: 4, reward: 5}]
)";
constexpr const char* one_budget = "budgets: [{norm: sum, limit: 5}]\n";

Config load(const std::string& yaml, const std::vector<std::string>& overrides = {}) {
  const ScratchFolder folder;
  folder.write("c.yaml", yaml);
  folder.write("items.csv", "id,size,reward\nx,1,2\n");
  folder.write("header.csv", "id,size,reward\n");
  folder.write("sizes.csv", "id,size\nx,1\n");
  Registry registry;
  registry.load_standard_plugins();
  return load_config(registry, folder.path("c.yaml"), {.overrides = overrides});
}

Config load_with(const std::vector<std::string>& overrides) {
  return load(std::string(two_items) + one_budget, overrides);
}

void check_refused(const std::string& after_problem, const std::string& message) {
  check_contains(input_error_of([&] { load(two_items + after_problem); }), message);
}

void check_override_refused(const std::string& assignment, const std::string& message) {
  check_contains(input_error_of([&] { load_with({assignment}); }), message);
}

double best_reward(const std::vector<std::string>& overrides) {
  const Config config = load_with(overrides);
  const Result result = solve(*config.problem, *config.algorithm, config.options);
  CHECK(result.status == Status::optimal);
  return result.reward;
}

TEST_CASE("solver options have defaults, and each can be set") {
  const SolverOptions usual = load_with({}).options;
  CHECK(usual.time_limit == 10);
  CHECK(usual.gap == 0.001);
  CHECK(usual.epsilon == 0.1);

  const SolverOptions given =
      load_with({"solver={time_limit: .inf, gap: 0, epsilon: 5e-1, threads: 010}",
                 "solver.seed=9007199254740993"})
          .options;
  CHECK(std::isinf(given.time_limit));
  CHECK(given.gap == 0);
  CHECK(given.epsilon == 0.5);
  CHECK(given.threads == 10);
  CHECK(given.seed == 9007199254740993U);
}

TEST_CASE("an unnamed budget goes by its norm, and never by a name that is taken") {
  const Config config =
      load_with({"budgets.1={norm: {type: top, count: 2}, limit: 1}",
                 "budgets.2={norm: sum, limit: 1}", "budgets.3={name: top, norm: max, limit: 1}"});
  std::string names;
  for (const Budget& budget : config.problem->budgets) names += budget.name + "|";
  CHECK(names == "sum|top 2|sum 2|top|");
}

TEST_CASE("no items, zero sizes, zero rewards, a limit of 0 and room for all are no mistakes") {
  CHECK(best_reward({}) == 5);
  CHECK(best_reward({"problem.items=items.csv"}) == 2);
  CHECK(best_reward({"problem.items=[]"}) == 0);
  CHECK(best_reward({"problem.items=header.csv"}) == 0);
  CHECK(best_reward({"budgets.0.limit=0"}) == 0);
  CHECK(best_reward({"budgets.0.limit=0", "problem.items.0.size=0"}) == 3);
  CHECK(best_reward({"problem.items.0.reward=0", "problem.items.1.reward=0"}) == 0);
  CHECK(best_reward({"budgets.0.limit=6"}) == 8);
}

TEST_CASE("a mistake names its file, line and key, what was found and what is expected") {
  check_refused("budget: []", "c.yaml:4: budget: unknown key 'budget' (did you mean 'budgets'?)");
  check_refused("budgets: sum", "c.yaml:4: budgets: found 'sum', expected a list of budgets");
  check_refused("budgets: [sum]", "budgets.0: found 'sum', expected a map with the keys name,");
  check_refused("budgets:\n- norm: sum\n  limit: -1",
                "c.yaml:6: budgets.0.limit: found '-1', expected a number at least 0");
  check_refused("budgets:\n- norm: sum", "c.yaml:5: budgets.0: the key 'limit'");
  check_refused("budgets: [{norm: sum, limit: 1,500}]", "A comma ends a value here");
  check_refused("budgets: [{norm: smu, limit: 1}]", "unknown norm 'smu' (did you mean 'sum'?)");
  check_refused("budgets: [{norm: lp, limit: 1}]", "Write {type: lp, p: ...}");
  check_refused("budgets: [{norm: {typ: sum}, limit: 1}]", "'type' is missing (found 'typ')");
  check_refused("budgets: [{name: a, norm: sum, limit: 1}, {name: a, norm: max, limit: 1}]",
                "budgets.1.name: an earlier budget is also named 'a'");
  check_contains(input_error_of([] { load(""); }), "c.yaml: found nothing, expected a config");
}

TEST_CASE("a mistake in an override is reported there") {
  check_override_refused("solver.timelimit=2", "--set: solver.timelimit: unknown key");
  check_override_refused("solver.gap=5", "expected a number at least 0 and at most 1");
  check_override_refused("solver.epsilon=0", "expected a number above 0");
  check_override_refused("solver.threads=1.5", "expected a whole number");
  check_override_refused("solver.time_limit=", "found nothing");
  check_override_refused("budgets.0.limit=.nan", "found '.nan'");
  check_override_refused("budgets.0.limit=-inf", "found '-inf'");
  check_override_refused("problem.type=knapsak", "(did you mean 'knapsack'?)");
  check_override_refused("problem.items=item.csv", "no such file (did you mean 'items.csv'?)");
  check_override_refused("plugins=[none.so]", "--set: plugins.0: cannot load plugins from");
}

TEST_CASE("a limit past 2^53 is refused only where whole sizes would be rounded against it") {
  CHECK(best_reward({"budgets.0.limit=1e18"}) == 8);
  CHECK_THROWS_WITH_AS(
      best_reward({"budgets.0.limit=9007199254740992", "problem.items.0.size=9007199254740991"}),
      doctest::Contains("cannot be summed exactly"), InputError);
}

TEST_CASE("the default reward's own complaint is what the user sees") {
  check_override_refused("problem.items=sizes.csv", "sizes.csv:1: there is no column 'reward'");
}

}  // namespace
}  // namespace normpack::test
