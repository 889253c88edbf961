#include <doctest/doctest.h>

#include <atomic>
#include <string>

#include "both_exact.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

TEST_CASE("milp and exhaustive find the optimum of every kind of fleet") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Instance instance = small_fleet_instance(seed);
    CAPTURE(seed);
    CAPTURE(instance.description);
    check_both_exact(instance.problem);
  }
}

TEST_CASE("milp finds rows for machines whose systems list none") {
  const std::string jobs =
      "jobs: [{id: a, u: 1, v: 2}, {id: b, u: 2, v: 3}, {id: c, u: 1, v: 3}, {id: d, u: 1, v: 2}, "
      "{id: e, u: 3, v: 3}, {id: f, u: 2, v: 3}], sizes: [{job: a, p: 1, q: 2, reward: 5}, "
      "{job: b, p: 2, q: 1, reward: 6}, {job: c, p: 2, reward: 7}, {job: d, p: 1, q: 3, reward: "
      "4}, "
      "{job: e, p: 1, reward: 9}, {job: f, p: 1, q: 1, reward: 3}]";
  const Problem problem = problem_with(
      "{type: assignment, system: graphic, systems: {q: {type: opaque, of: {type: "
      "uniform, rank: 1}}}, " +
          jobs + "}",
      {{"max", 6}});
  check_both_exact(problem);
  CHECK(solve_with(problem, "milp").counts.at("system_rows") > 0);
}

TEST_CASE("milp keeps its promises on a fleet when it is interrupted or may leave a gap") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Problem problem = small_fleet_instance(seed).problem;
    CAPTURE(seed);
    std::atomic<bool> cancel = false;
    const auto milp = registry().make<Algorithm>(parse_yaml("milp"), {.problem = &problem});
    unsigned steps_left = 2 + (seed % 5);
    const RunControl control{.cancel = &cancel, .on_progress = [&](const Progress&) {
                               cancel = cancel || --steps_left == 0;
                             }};
    check_promises(problem,
                   solve(problem, *milp, {.time_limit = 1e9, .gap = 0.2 * (seed % 2)}, control),
                   brute_force_optimum(problem));
  }
}

// Four jobs that do not fit together. Each set of them splits among idle twins in Bell(n) ways.
TEST_CASE("exhaustive tries no renumbering of identical machines") {
  const auto calls_with = [](const std::string& machines) {
    const std::string job = "{size: 1, reward: 1}, ";
    const Problem problem = problem_with(
        "{type: scheduling, machines: " + machines + ", jobs: [" + job + job + job + job + "]}",
        {{"sum", 3}});
    return solve_with(problem, "exhaustive").counts.at("norm_calls");
  };
  CHECK(calls_with("4") == calls_with("40"));
  CHECK(calls_with("4") < 60);
}

}  // namespace
}  // namespace normpack::test
