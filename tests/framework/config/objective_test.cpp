#include <doctest/doctest.h>

#include <string>

#include "framework/config/with_files.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/objective.hpp"
#include "support/messages.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

const Files bakery{
    {"loaves.csv",
     "id,size,kind\nrye,7,dark\nspelt,6,dark\nbun,5,light\nroll,4,light\npie,2,light\n"},
    {"ovens.csv", "id,racks,rent\nold,0,1\nnew,2,9\nbig,4,20\n"},
    {"shifts.csv", "job,machine,size,wage\nmix,ann,1,4\nmix,bo,1,6\nbake,ann,1,3\nbake,bo,1,9\n"},
    {"flours.csv", "id,size,reward\nwheat,5,6\noat,3,4\ncorn,3,3\n"},
    {"diets.csv", "item,topic\nwheat,a\nwheat,b\noat,a\ncorn,c\n"}};

const std::string loaves = "problem: {type: scheduling, jobs: loaves.csv, machines: 3}\n";
const std::string ovens = "problem: {type: scheduling, jobs: loaves.csv, machines: ovens.csv}\n";
const std::string flours = "problem: {type: selection, items: flours.csv}\n";

void check_least(double objective, const std::string& yaml) {
  CAPTURE(yaml);
  for (const std::string algorithm : {"auto", "milp", "exhaustive"}) {
    CAPTURE(algorithm);
    const Result result = solve(config_with(yaml, bakery, algorithm));
    CHECK(result.status == Status::optimal);
    CHECK(-result.reward == objective);
    CHECK(result.gap == 0);
  }
}

TEST_CASE("where every job is served, a term may take a share of them") {
  const std::string config =
      "{problem: {type: scheduling, machines: 2, jobs: [{size: 8, reward: 1}, {size: 4, reward: "
      "1}, {size: 2, reward: 1}, {size: 1, reward: 1}]}, "
      "minimize: {norm: {type: top, share: 0.5, mean: true}, over: jobs}";
  CHECK(solve_with(problem_from(config + "}"), "auto").reward == -6);
  check_contains(input_error_of([&] { (void)problem_from(config + ", reward_at_least: 1}"); }),
                 "needs a fixed number of entries");
}

TEST_CASE("minimize serves every job, for a makespan, the fewest bins or the least cost") {
  check_least(9, loaves + "minimize: {norm: max}");
  check_least(2, loaves + "budgets: [{norm: max, limit: 12}]\nminimize: {norm: sum, over: used}");
  check_least(9,
              "problem: {type: assignment, options: shifts.csv}\nbudgets: [{norm: max, limit: 1}]\n"
              "minimize: {norm: sum, size: wage, over: jobs}");
}

TEST_CASE("terms are weighed and added, and so are the parts of one") {
  check_least(24, loaves + "minimize: [{norm: max}, {norm: sum, over: used, weight: 6}]");
  check_least(12, loaves + "minimize: {norm: max, each: kind}");
  check_least(0, loaves + "minimize: {norm: max, weight: 0}");
}

TEST_CASE("a capacity of 0 in a term takes no size") {
  check_least(4, ovens + "minimize: {norm: max, capacity: racks}");
  const Config config = config_with(ovens +
                                        "minimize: {name: fill, norm: max, capacity: racks}\n"
                                        "rules: [{type: pin, to: [{job: rye, machine: old}]}]",
                                    bakery);
  CHECK(conflict_in_words(*config.problem, diagnosis_of(solve(config))).find("'fill'") !=
        std::string::npos);
}

TEST_CASE("a floor on the reward takes the place of serving all") {
  check_least(6, flours + "minimize: {norm: sum}\nreward_at_least: 7");
  check_least(0, flours + "minimize: {norm: sum}\nreward_at_least: 0");
  const std::string covering =
      flours + "minimize: {norm: sum}\nreward: {type: coverage, covers: diets.csv}\n";
  check_least(8, covering + "reward_at_least: 3");
  const Diagnosis diagnosis =
      diagnosis_of(solve(config_with(covering + "reward_at_least: 4", bakery)));
  REQUIRE(diagnosis.mends.size() == 1);
  CHECK(mend_in_words(diagnosis.mends.front()) ==
        "'reward_at_least' would have to ask for at least 3, not 4");
}

TEST_CASE("a conflict names serve all, with the jobs involved") {
  const Config config = config_with(
      loaves + "budgets: [{name: heat, norm: max, limit: 6}]\nminimize: {norm: sum, over: used}",
      bakery);
  CHECK(conflict_in_words(*config.problem, diagnosis_of(solve(config))) ==
        "'heat' and 'serve all' (job 'rye') cannot hold together");
}

TEST_CASE("a bad objective is refused, with what to add or drop") {
  const auto check = [](const std::string& yaml, const std::string& words,
                        const std::string& algorithm = "auto") {
    check_contains(input_error_of([&] { config_with(yaml, bakery, algorithm); }), words);
  };
  check(flours + "minimize: {norm: sum}", "add reward_at_least, or a rule");
  check(loaves + "minimize: {norm: max, limit: 3}", "drop the key, or add a budget");
  check(loaves + "minimize: {norm: max, weight: -1}", "at least 0");
  check(loaves + "minimize: []", "a term");
  check(loaves + "minimize: max", "a term");
  check(flours + "reward_at_least: 3", "it goes with the key minimize");
  check(loaves + "minimize: {norm: max}\nreward_at_least: 3", "reward");
  check(loaves + "minimize: {norm: max}", "the key 'minimize'", "identical_ptas");
  check(ovens + "minimize: {norm: max, capacity: rent}", "equal machines", "lpt");
  check(loaves + "minimize: {norm: max}\nrules: [{type: require, name: all}]", "'all'", "lpt");
}

TEST_CASE("nearest keeps each job's smallest pairs, from a table or from coordinates") {
  const auto sizes_of = [](const std::string& keys) {
    return config_with(
               "problem: {type: assignment, nearest: 2, " + keys + "}\nminimize: {norm: max}", {})
        .problem->sizes;
  };
  CHECK(sizes_of("sizes: [{id: a, x: 9, y: 1, z: 4}, {id: b, x: 2, y: 2, z: 2}]") ==
        std::vector<double>{1, 4, 2, 2});
  const std::string places =
      "distance: planar, jobs: [{x: 0, y: 0}], machines: [{x: 9, y: 0}, {x: 3, y: 4}, {x: 0, y: "
      "1}]";
  CHECK(sizes_of(places) == std::vector<double>{5, 1});
  CHECK(sizes_of(places + ", radius: 2") == std::vector<double>{1});
}

}  // namespace
}  // namespace normpack::test
