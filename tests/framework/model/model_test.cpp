// Models that no config can state yet, built by hand.
#include "model/model.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "auto/auto.hpp"
#include "mip/exact/exact.hpp"
#include "normpack/errors.hpp"
#include "presolve/selection/candidates.hpp"
#include "run/run_model.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

using Over = model::Vector::Over;
using Numbers = std::vector<double>;

constexpr SolverOptions to_the_end{.time_limit = HUGE_VAL, .gap = 0};

Problem four_jobs() {
  return problem_with(
      "{type: scheduling, machines: 3, jobs: [{size: 1, reward: 4}, {size: 2, reward: 3}, "
      "{size: 4, reward: 2}, {size: 8, reward: 1}]}",
      {});
}

NamedRule serve_all(const Problem& problem) {
  RuleRow row{.name = "", .terms = {}, .range = {static_cast<double>(problem.sizes.size())}};
  for (Index job = 0; job < problem.sizes.size(); ++job) row.terms.push_back({.item = job});
  return named_rule(problem, "serve all", RuleRows{{row}});
}

TEST_CASE("a vector gives the entries that its keys describe") {
  const Problem problem = four_jobs();
  const Solution plan{.items = {0, 1, 2}, .machines = {0, 0, 2}};
  const auto entries = [&](const model::Vector& vector, std::vector<Index> kept_open = {}) {
    return vector.entries(problem.fleet.get(), plan, kept_open);
  };
  const Numbers& sizes = problem.sizes;
  CHECK(entries({.sizes = sizes}) == Numbers{4, 2, 1});
  CHECK(entries({.sizes = sizes, .item_groups = {0, 1, 0, 1}}) == Numbers{5, 2});
  CHECK(entries({.sizes = sizes, .counts_on = {true, true, false}}) == Numbers{2, 1, 0});
  CHECK(entries({.sizes = sizes, .machine_groups = {1, 0, 0}}) == Numbers{4, 3});

  model::Vector loads{.over = Over::machines, .sizes = sizes, .bases = {1, 5, 0}};
  CHECK(entries(loads) == Numbers{5, 4, 4});
  loads.capacities = {2, 10, 0};
  CHECK(entries(loads) == Numbers{HUGE_VAL, 2, 0.5});
  loads.machine_groups = {0, 1, 1};
  CHECK(entries(loads) == Numbers{2, 0.9});

  const Numbers rents = {10, 20, 40};
  CHECK(entries({.over = Over::used, .sizes = rents}) == Numbers{40, 10});
  CHECK(entries({.over = Over::used, .sizes = rents}, {0, 1}) == Numbers{40, 20, 10});
}

TEST_CASE("a run of a model with rules starts with no solution, and verifies the rules") {
  const Problem problem = four_jobs();
  model::Model model(problem);
  CHECK(model.is_packing());
  model.rules = {serve_all(problem)};
  model.minimised = {{.norm = make_norm("max")}};
  const auto run = run::run_of(model, {.gap = 1});
  CHECK_FALSE(run->done());
  CHECK_FALSE(run->offer({}));
  CHECK(run->result(std::nullopt).status == Status::no_solution);
  CHECK_THROWS_AS((void)presolve::find_candidates(*run), RunError);

  CHECK(run->offer({.items = {0, 1, 2, 3}, .machines = {0, 1, 0, 1}}));
  CHECK(run->reward() == -10);
  run->tighten_bound(-8);
  CHECK(run->result(std::nullopt).gap == doctest::Approx(0.2));
  CHECK(run->offer({.items = {0, 1, 2, 3}, .machines = {0, 0, 0, 1}}));
  CHECK(run->result(std::nullopt).status == Status::optimal);
}

// Equal speeds, but machines that differ in a capacity, a base, a rent, a pin or being kept open.
struct RandomModel {
  explicit RandomModel(unsigned seed) {
    RandomSource random(seed);
    const auto draw = [&](std::size_t count, std::size_t lowest) {
      Numbers numbers(count, static_cast<double>(lowest));
      if (random.one_in(2)) numbers[random.below(count)] += static_cast<double>(random.below(9));
      return numbers;
    };
    capacities = draw(3, 1);
    bases = draw(3, 0);
    rents = draw(3, 1);
    limit = static_cast<double>(2 + random.below(10));
    floor = static_cast<double>(random.below(11));
    if (random.one_in(2)) pin = {static_cast<Index>(random.below(3))};
    if (random.one_in(3)) kept_open = {static_cast<Index>(random.below(3))};
  }

  // The least rent plus highest load, by a sum of its own over the 4^4 plans.
  [[nodiscard]] double least_cost(const Problem& problem) const {
    double least = HUGE_VAL;
    for (unsigned plan = 0; plan < 256; ++plan) {
      if (!pin.empty() && plan % 4 != pin.front()) continue;
      Numbers totals(4);
      double reward = 0;
      for (unsigned job = 0; job < 4; ++job) {
        const unsigned machine = (plan >> (2 * job)) % 4;
        totals[machine] += problem.sizes[job];
        reward += machine < 3 ? 4 - job : 0;
      }
      double highest = 0;
      double rent = 0;
      for (Index i = 0; i < 3; ++i) {
        highest = std::max(highest, (bases[i] + totals[i]) / capacities[i]);
        rent += totals[i] > 0 || std::ranges::count(kept_open, i) > 0 ? rents[i] : 0;
      }
      if (highest <= limit && reward >= floor) least = std::min(least, (2 * rent) + highest);
    }
    return least;
  }

  [[nodiscard]] model::Model of(const Problem& problem) const {
    model::Model model(problem);
    model.vectors = {
        {.over = Over::machines, .sizes = problem.sizes, .capacities = capacities, .bases = bases},
        {.over = Over::used, .sizes = rents}};
    model.budgets = {{{"load", make_norm("max"), limit}, 0}};
    model.minimised = {{make_norm("sum"), 1, 2}, {make_norm("max"), 0, 1}};
    model.reward_floor = floor;
    model.kept_open = kept_open;
    for (const Index machine : pin) {
      model.rules.push_back(
          named_rule(problem, "pin", RuleRows{{{"", {{0, 1, machine}}, {1, 1}}}}));
    }
    return model;
  }

  Numbers capacities;
  Numbers bases;
  Numbers rents;
  double limit = 0;
  double floor = 0;
  std::vector<Index> pin;  // the machine of the first job
  std::vector<Index> kept_open;
};

TEST_CASE("exhaustive and auto find the optimum of a general model, or prove that there is none") {
  const Problem problem = four_jobs();
  std::size_t infeasible = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const RandomModel drawn(seed);
    const auto run = run::run_of(drawn.of(problem), to_the_end);
    seed % 2 == 0 ? mip::search_exhaustively(*run) : automatic::solve_automatically(*run);
    const Result result = run->result(std::nullopt);
    const double least = drawn.least_cost(problem);
    if (std::isinf(least)) {
      CHECK(result.status == Status::infeasible);
      ++infeasible;
    } else {
      CHECK(result.status == Status::optimal);
      CHECK(-result.reward == doctest::Approx(least));
      CHECK(drawn.of(problem).faults(result.solution, 1).empty());
    }
  }
  CHECK(infeasible > 20);
  CHECK(infeasible < 200);
}

}  // namespace
}  // namespace normpack::test
