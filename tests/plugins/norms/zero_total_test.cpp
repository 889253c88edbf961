// A gauge whose total is 0, against brute force under a test that is written out here.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>

#include "normpack/cost_total.hpp"
#include "normpack/export.hpp"
#include "support/cbc.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

struct AllFree : Norm {
  explicit AllFree(double size) : free_size(size) {}
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return entries.empty() || entries.front() <= free_size * limit;
  }
  double free_size;
};

std::string gauge_free_to(double size, unsigned seed) {
  std::string cost = fmt::format("{{type: power, p: {}}}", seed % 8 == 0 ? 1000 : 2);
  if (size > 0 || seed % 3 == 0) {
    cost = fmt::format(
        "{{type: piecewise_linear, points: [{{size: {}, cost: 0}}, {{size: 20, cost: 0.7}}]}}",
        size);
  }
  return "{type: gauge, total: 0, cost: " + cost + "}";
}

struct FreeInstance {
  explicit FreeInstance(unsigned seed) {
    RandomSource random(seed);
    std::string rows;
    const bool has_options = seed % 5 == 4;
    for (int row = 0; row < 6; ++row) {
      const double size = random.pick({0, 0, 0.1, 0.2, 1, 2, 3, 4, 7});
      rows +=
          fmt::format("{{{}size: {}, reward: {}}}, ",
                      has_options ? fmt::format("job: {}, machine: {}, ", row / 2, row % 2) : "",
                      size, random.integer(1, 9));
    }
    const std::vector<std::string> types{
        "knapsack, items", "knapsack, items", "scheduling, machines: 2, jobs",
        "scheduling, machines: [{speed: 1}, {speed: 2}], jobs", "assignment, options"};
    const double free_size = seed % 4 == 0 ? 0 : random.pick({0.3, 3, 7});
    const double limit = random.pick({1, 1, 1, 2, 0});
    text = fmt::format("{{type: {}: [{}]}}", types[seed % 5], rows);
    problem = problem_with(text, {{gauge_free_to(free_size, seed), limit}, {"sum", 9}});
    text += fmt::format(" {} {}", gauge_free_to(free_size, seed), limit);
    plain = problem;
    plain.budgets.front().norm = std::make_shared<AllFree>(free_size);
  }

  std::string text;
  Problem problem;
  Problem plain;
};

TEST_CASE("every algorithm keeps its promises under a gauge with a total of 0") {
  std::size_t named_runs = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const FreeInstance instance(seed);
    CAPTURE(instance.text);
    const double optimum = brute_force_optimum(instance.plain);
    for (const char* exact : {"auto", "milp", "exhaustive"}) {
      CAPTURE(exact);
      check_solved(instance.plain, solve_with(instance.problem, exact), optimum);
    }
    for (const Registry::Entry* entry : registry().entries(Algorithm::kind)) {
      const Description& algorithm = entry->description;
      if (std::ranges::any_of(algorithm.parameters, &Parameter::is_required)) continue;
      CAPTURE(algorithm.name);
      try {
        const Result result = solve_with(instance.problem, algorithm.name,
                                         {.time_limit = 1e9, .gap = 0, .epsilon = 0.5});
        check_promises(instance.plain, result, optimum);
        if (result.guarantee) CHECK(optimum <= result.guarantee->factor * result.reward);
        ++named_runs;
      } catch (const Unsuitable&) {
        continue;  // it is for other problems
      }
    }
  }
  CHECK(named_runs > 300);
}

TEST_CASE("a gauge with a total of 0 is exported with the same optimum") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const FreeInstance instance(seed);
    CAPTURE(instance.text);
    const ScratchFolder folder;
    folder.write("model.lp", export_model(instance.problem, ModelFormat::lp).text);
    CHECK(solve_with_cbc(folder, "model.lp").reward == brute_force_optimum(instance.plain));
  }
}

TEST_CASE("a gauge gives its cost and its total, through a scale too") {
  const std::vector<double> entries{10, 8, 1};
  CHECK(norm_value(*make_norm(gauge_free_to(4, 1)), entries) == 2.5);
  CHECK(norm_value(*make_norm(gauge_free_to(0, 8)), std::vector{0.1}) == HUGE_VAL);
  const auto halved = make_norm(
      "{type: scaled, factor: 0.5, of: {type: gauge, total: 50, cost: {type: power, p: 2}}}");
  REQUIRE(halved->capability<CostTotal>() != nullptr);
  CHECK(halved->capability<CostTotal>()->summed_cost(entries, 1) == 41.25);
  CHECK(halved->capability<CostTotal>()->total() == 50);
}

}  // namespace
}  // namespace normpack::test
