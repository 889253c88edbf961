#include <doctest/doctest.h>

#include <array>
#include <numbers>

#include "framework/paper/named_runs.hpp"
#include "problems.hpp"
#include "support/case_counter.hpp"
#include "support/messages.hpp"
#include "support/true_norms.hpp"

namespace normpack::test {
namespace {

constexpr double rounding_factor = std::numbers::e / (std::numbers::e - 1);

Result check_run(const Problem& problem, const std::string& yaml, double epsilon,
                 double oracle_factor = 1) {
  INFO(yaml, " at epsilon ", epsilon);
  Result result = solve_with(problem, yaml, at_epsilon(epsilon));
  check_factor(problem, result, brute_force_optimum(problem),
               rounding_factor * oracle_factor * (1 + epsilon));
  return result;
}

TEST_CASE("config_lp keeps its factor and violation on every kind of fleet") {
  const std::array<std::string, 3> variants = {"", ", leftover: leave, draws: 3",
                                               ", guessed_machines: 0, leftover: leave"};
  CaseCounter cases(100);
  for (unsigned seed = 0; seed < 250; ++seed) {
    const Instance instance = small_fleet_instance(seed, {.systems = seed % 5 == 0});
    if (!has_true_norms(instance.problem)) continue;
    cases.add();
    INFO(instance.description);
    const double epsilon = std::array{1.0, 0.3, 0.1, 0.01}.at((seed / 6) % 4);
    const std::string stop = seed % 7 == 0 && epsilon > 0.2 ? "exhausted" : "proved";
    const std::string yaml =
        algorithm("config_lp", orders.at(seed % 2), stop, variants.at(seed % 3));
    CHECK(check_run(instance.problem, yaml, epsilon).violation == 1 + epsilon);
  }
}

TEST_CASE("an approximate oracle's factor goes into config_lp's, for a single machine too") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Problem problem = dense_fleet(seed, 4, 3, 2, "{type: lp, p: 2}", 12);
    const std::string oracle =
        seed % 2 == 0 ? ", single_facility: from_mwis" : ", single_facility_for: {m1: from_mwis}";
    CHECK(
        check_run(problem, algorithm("config_lp", "plain", "stalled", oracle), 0.5, 2).violation ==
        1.5);
  }
}

TEST_CASE("with fewer guessed machines the LP shares out the loads") {
  const Problem problem = dense_fleet(1, 30, 12, 8, "{type: top, count: 3}", 30);
  const std::string yaml = algorithm("config_lp", "plain", "proved",
                                     ", inner_epsilon: 0.25, guessed_machines: 1, leftover: leave");
  const Result result = solve_with(problem, yaml, at_epsilon(0.1));
  CHECK(result.violation == 3.5);
  CHECK(is_feasible(problem, result.solution, 3.5));
  CHECK(guarantee_of(result).proved);
  CHECK(guess_of(result).branch == "a rounding of the LP that also drew the machines");
  CHECK(solve_with(problem, yaml, at_epsilon(0.1)).solution.items == result.solution.items);
}

TEST_CASE("config_lp tests each guess, needs no normalised norm, and opens sites with no load") {
  const std::string plain = algorithm("config_lp", "plain", "exhausted");
  const std::string unit = "{size: 1, reward: 1},";
  const Problem four = problem_with(
      "{type: scheduling, machines: 4, jobs: [" + unit + unit + unit + unit + "]}", {{"sum", 1}});
  CHECK(check_run(four, plain, 0.9).reward == 1);

  const Problem large =
      problem_with("{type: scheduling, machines: 1, jobs: [{size: 5, reward: 1}]}",
                   {{"{type: ordered, weights: [0.1]}", 1}});
  CHECK(check_run(large, plain, 0.1).reward == 1);

  for (const int open : {0, 1, 2}) {
    const Problem weightless = problem_with(
        "{type: facility_location, options: [{client: a, facility: x, size: 0, reward: 1}, "
        "{client: b, facility: y, size: 0, reward: 1}], open: " +
            std::to_string(open) + "}",
        {{"sum", 0}});
    for (const char* more : {"", ", guessed_machines: 0"}) {
      CHECK(check_run(weightless, algorithm("config_lp", "plain", "exhausted", more), 0.1).reward ==
            open);
    }
  }
}

TEST_CASE("max_config_lp proves its factor within the limits") {
  for (unsigned seed = 0; seed < 250; ++seed) {
    const Instance instance = small_fleet_instance(
        seed, {.systems = seed % 5 == 0, .norms = {.families = {"max"}, .opaque = false}});
    INFO(instance.description);
    const std::string yaml =
        seed % 2 == 0 ? "max_config_lp" : "{type: max_config_lp, leftover: leave}";
    CHECK_FALSE(check_run(instance.problem, yaml, seed % 3 == 0 ? 1 : 0.01).violation.has_value());
  }
}

TEST_CASE("both say why they refuse, and end at once when out of time") {
  const Problem by_max = dense_fleet(0, 5, 3, 2, "max", 9);
  const auto check_refusal = [](const Problem& problem, const std::string& yaml, const char* why) {
    check_contains(input_error_of([&] { (void)solve_with(problem, yaml); }), why);
  };
  check_refusal(dense_fleet(0, 2, 2, 2, "sum", 9), "max_config_lp", "on the highest load");
  check_refusal(by_max, "{type: max_config_lp, single_facility: from_mwis}", "their capacity");
  check_refusal(by_max, "{type: config_lp, single_facility_for: {m7: milp}}", "no facility 'm7'");
  check_refusal(by_max, "{type: config_lp, single_facility_for: milp}", "expected a map");
  for (const char* name : {"config_lp", "max_config_lp"}) {
    const Result result = solve_with(by_max, name, {.time_limit = 0});
    check_promises(by_max, result, brute_force_optimum(by_max));
    CHECK(result.status == Status::time_limit);
  }
}

}  // namespace
}  // namespace normpack::test
