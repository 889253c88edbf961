#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "auto/auto.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

void check_against_brute_force(unsigned seeds, const FleetShape& shape, double gap) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const auto [problem, description] = small_fleet_instance(seed, shape);
    INFO("seed ", seed, ": ", description);
    const Result result = solve_with(problem, "auto", {.time_limit = 1e9, .gap = gap});
    check_promises(problem, result, brute_force_optimum(problem));
    CHECK(result.gap <= gap);
  }
}

// Every job may run anywhere, at a size and reward of that machine's own.
std::string unrelated_machines(unsigned seed, int jobs, int machines) {
  RandomSource random(seed);
  std::string rows;
  for (int pair = 0; pair < jobs * machines; ++pair) {
    const double size = random.integer(5, 40);
    rows += "{job: " + std::to_string(pair / machines) + ", machine: ";
    rows += std::to_string(pair % machines) + ", size: " + text_of(size);
    rows += ", reward: " + text_of(size + random.integer(5, 15)) + "}, ";
  }
  return "{type: assignment, options: [" + rows + "]}";
}

TEST_CASE("auto ends small fleet problems with the optimum and a proof") {
  check_against_brute_force(500, {}, 0);
}

TEST_CASE("auto keeps its promises on fleets when it may stop at a gap") {
  check_against_brute_force(150, {.most_jobs = 7, .most_machines = 4}, 0.08);
}

TEST_CASE("auto agrees with milp beyond brute force") {
  for (unsigned seed = 0; seed < 3; ++seed) {
    CAPTURE(seed);
    const Problem problem = problem_with(unrelated_machines(seed, 11, 3),
                                         {{"max", 60}, {"{type: top, count: 2}", 104}});
    const Result result = solve_with(problem, "auto");
    CHECK(result.status == Status::optimal);
    CHECK(result.reward == solve_with(problem, "milp").reward);
  }
}

TEST_CASE("auto finds what a norm allows when it shows only its test") {
  const std::string yaml = unrelated_machines(7, 30, 5);
  const std::string norm = "{type: ordered, weights: [5, 3, 3, 1, 1]}";
  const auto after_some_work = [&](const std::string& written) {
    const Problem problem = problem_with(yaml, {{written, 900}});
    Run run(problem, {.time_limit = 1e9}, {});
    automatic::solve_automatically(run, 40'000'000);
    return run.result({});
  };
  const Result plain = after_some_work(norm);
  const Result opaque = after_some_work("{type: opaque, of: " + norm + "}");
  CHECK(plain.gap < 0.01);
  CHECK(opaque.gap < 0.05);
  CHECK(opaque.reward >= 0.98 * plain.reward);
  CHECK(opaque.upper_bound >= plain.reward);
  CHECK(after_some_work(norm).solution.items == plain.solution.items);
}

TEST_CASE("the bound sees that two large jobs do not share a machine") {
  std::string jobs;
  for (int job = 0; job < 60; ++job)
    jobs += "{size: " + std::to_string(51 + (job % 9)) + ", reward: 1}, ";
  const Problem problem =
      problem_with("{type: scheduling, machines: 20, jobs: [" + jobs + "]}", {{"max", 100}});
  const Result result = solve_with(problem, "auto");
  CHECK(result.reward == 20);
  CHECK(result.upper_bound == 20);
  CHECK(result.counts.at("nodes") < 10);
}

}  // namespace
}  // namespace normpack::test
