#include <doctest/doctest.h>

#include "framework/paper/named_runs.hpp"
#include "support/case_counter.hpp"
#include "support/true_norms.hpp"
#include "third_parties.hpp"

namespace normpack::test {
namespace {

void check_bicriteria(const std::string& yaml, double epsilon, double violation, unsigned seeds) {
  CaseCounter cases(seeds / 3);
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const auto [problem, description] =
        small_fleet_instance(seed, {.types = {"identical"}, .most_jobs = 7});
    if (!has_true_norms(problem)) continue;
    cases.add();
    INFO(yaml, " on ", description);
    const Result result = solve_with_third_parties(problem, yaml, epsilon);
    check_factor(problem, result, brute_force_optimum(problem), 1 + epsilon);
    CHECK(result.violation.value_or(0) == violation);
  }
}

Problem two_jobs_on(const std::string& machines) {
  return problem_with(
      "{type: scheduling, jobs: [{size: 4, reward: 1}, {size: 4, reward: 2}], machines: " +
          machines + "}",
      {{"max", 2}});
}

TEST_CASE("identical_bicriteria keeps its factor and its balancer's violation") {
  for (const std::string& order : orders) {
    const std::string type = "identical_bicriteria";
    check_bicriteria(algorithm(type, order, "proved"), 0.5, 1.5, 100);
    check_bicriteria(algorithm(type, order, "exhausted"), 0.02, 1.02, 100);
    check_bicriteria(algorithm(type, order, "stalled", ", balancer: lpt"), 0.1, 1.5, 100);
  }
}

TEST_CASE("a balancer that gives up proves nothing, and is asked again with more work") {
  check_bicriteria(algorithm("identical_bicriteria", "plain", "proved", ", balancer: hesitant"),
                   0.1, 1.1, 100);
}

TEST_CASE("identical_bicriteria minds a common speed, and says what is wrong") {
  const Problem fast = two_jobs_on("[{id: a, speed: 2}, {id: b, speed: 2}]");
  CHECK(solve_with(fast, algorithm("identical_bicriteria", "plain", "proved")).reward == 3);
  CHECK(mentions(solve_with_third_parties(fast, "{type: identical_bicriteria, balancer: forgetful}")
                     .failure.value_or(""),
                 "not every job is on one of the machines"));
  CHECK(mentions(
      refusal(two_jobs_on("[{id: a, speed: 2}, {id: b, speed: 1}]"), "identical_bicriteria"),
      "machine 'a' has 2 and 'b' has 1"));
}

}  // namespace
}  // namespace normpack::test
