#include "mip/formulation/formulation.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "mip/exact/milp.hpp"
#include "normpack/errors.hpp"
#include "support/instances.hpp"
#include "support/rewards.hpp"
#include "support/seeds.hpp"
#include "support/systems.hpp"
#include "support/viewed_instances.hpp"

namespace normpack::test {
namespace {

using mip::Form;
using mip::Formulation;
using mip::Neighbourhood;

constexpr SolverOptions to_the_end{.time_limit = 1e9, .gap = 0};

Index job_of(const Problem& problem, Index item) {
  return problem.fleet ? problem.fleet->job_of(item) : item;
}

// With choice k of the list added; nothing if that is infeasible.
std::optional<Solution> with_choice(const Problem& problem, Solution solution, const Solution& list,
                                    std::size_t k) {
  for (const Index item : solution.items) {
    if (job_of(problem, item) == job_of(problem, list.items[k])) return std::nullopt;
  }
  solution.items.push_back(list.items[k]);
  if (problem.fleet) solution.machines.push_back(list.machines[k]);
  return is_feasible(problem, solution) ? std::optional(solution) : std::nullopt;
}

// Fixes about a third of the jobs or items, and frees most choices, even those of fixed jobs.
Neighbourhood random_neighbourhood(const Problem& problem, unsigned seed) {
  std::mt19937 random(seed);
  const Fleet* fleet = problem.fleet.get();
  const std::size_t copies = fleet != nullptr && fleet->takes_any_job ? fleet->machines.size() : 1;
  Neighbourhood part;
  for (Index item = 0; item < problem.sizes.size(); ++item) {
    for (Index copy = 0; copy < copies; ++copy) {
      if (random() % 6 == 0) continue;
      part.free.items.push_back(item);
      if (fleet != nullptr) {
        part.free.machines.push_back(fleet->takes_any_job ? copy : fleet->options[item].machine);
      }
      if (random() % (3 * copies) != 0) continue;
      const auto more = with_choice(problem, part.fixed, part.free, part.free.items.size() - 1);
      part.fixed = more.value_or(part.fixed);
    }
  }
  return part;
}

double best_extension(const Problem& problem, const Solution& solution, const Solution& free,
                      std::size_t first = 0) {
  double best = problem.reward->value(solution.items);
  for (std::size_t k = first; k < free.items.size(); ++k) {
    if (const auto more = with_choice(problem, solution, free, k)) {
      best = std::max(best, best_extension(problem, *more, free, k + 1));
    }
  }
  return best;
}

// Selections, systems and fleets, a quarter of them with a reward that is not additive. The
// second half of the seeds have views.
void for_each_neighbourhood(
    unsigned seeds,
    const std::function<void(const Problem&, const Neighbourhood&, double)>& check) {
  seeds = from_environment("NORMPACK_SEED_COUNT", seeds);
  for (unsigned seed = 0; seed < 2 * seeds; ++seed) {
    Instance instance = seed % 3 == 0 ? small_instance(seed) : small_fleet_instance(seed);
    if (seed % 3 == 1) instance = small_system_instance(seed);
    if (seed % 4 == 0) add_random_reward(instance, seed, {.opaque = false});
    if (seed >= seeds) instance = viewed_instance(seed);
    if (!is_feasible(instance.problem, {})) continue;
    const Reward& reward = *instance.problem.reward;
    if (reward.capability<ItemRewards>() == nullptr && reward.capability<SumOfTerms>() == nullptr)
      continue;
    CAPTURE(seed);
    CAPTURE(instance.description);
    const Neighbourhood part = random_neighbourhood(instance.problem, seed);
    check(instance.problem, part, best_extension(instance.problem, part.fixed, part.free));
  }
}

// Of the rows as they stand, with no cuts.
double bound_of(const Formulation& formulation) {
  REQUIRE(!formulation.program().obstacle);
  if (formulation.program().columns.empty()) return formulation.offset();
  return formulation.offset() +
         registry().make<MilpSolver>({})->solve(formulation.program(), {}).bound;
}

TEST_CASE("the search of a neighbourhood finds its optimum, and bounds nothing outside it") {
  const auto solver = registry().make<MilpSolver>({});
  for_each_neighbourhood(1500, [&](const Problem& problem, const Neighbourhood& part, double best) {
    Run run(problem, to_the_end, {});
    const double bound_before = run.upper_bound();
    const double bound = mip::search_by_milp(run, *solver, &part);
    CHECK(is_feasible(problem, run.best()));
    CHECK(std::abs(run.reward() - best) <= 1e-9 * best);
    CHECK(bound >= best * (1 - 1e-15));
    CHECK(bound <= best * (1 + 1e-6));
    CHECK(run.upper_bound() >= bound_before * (1 - 1e-15));
  });
}

// The search would hide rows that are too loose, since it cuts off what they let through.
TEST_CASE("the exact rows of a neighbourhood have its optimum with no cuts") {
  unsigned compared = 0;
  for_each_neighbourhood(1500, [&](const Problem& problem, const Neighbourhood& part, double best) {
    Run run(problem, to_the_end, {});
    const Formulation exact(run, {.form = Form::exact}, &part);
    const auto is_moderate = [](double size) { return size == 0 || (size > 0.01 && size < 1e4); };
    if (exact.program().obstacle || !std::ranges::all_of(problem.sizes, is_moderate)) return;
    // Some limits are drawn to miss a solution by less than the solver's tolerance.
    Problem loose = problem;
    for (Budget& budget : loose.budgets) {
      budget = budget.relaxed(1 + 1e-5);
      if (view_of(budget) == nullptr) continue;
      BudgetView view = *view_of(budget);
      for (auto& [number, limit] : view.limits) limit *= 1 + 1e-5;
      budget = with_view(budget, view);
    }
    const double bound = bound_of(exact);
    CHECK(bound >= best * (1 - 1e-9));
    const double solver_margin = std::max(1e-7 * run.upper_bound(), 1e-300);
    CHECK(bound <= best_extension(loose, part.fixed, part.free) + solver_margin);
    ++compared;
  });
  CHECK(compared > 400);
}

TEST_CASE("the linear form has no integer column, and bounds the whole and a neighbourhood") {
  for_each_neighbourhood(600, [](const Problem& problem, const Neighbourhood& part, double best) {
    Run run(problem, to_the_end, {});
    const Formulation near(run, {.form = Form::linear}, &part);
    const Formulation whole(run, {.form = Form::linear});
    CHECK(bound_of(near) >= best * (1 - 1e-14));
    CHECK(bound_of(whole) >= brute_force_optimum(problem) * (1 - 1e-14));
    CHECK(std::ranges::none_of(whole.program().columns, &LinearModel::Column::is_integer));
  });
  const Problem problem = knapsack({4, 4}, {6, 2}, {{"sum", 6}});
  Run run(problem, to_the_end, {});
  CHECK(bound_of(Formulation(run, {.form = Form::linear})) == doctest::Approx(7));
}

TEST_CASE("fixed choices cost no columns, however many they are") {
  std::vector<double> sizes;
  Neighbourhood part;
  for (Index item = 0; item < 2000; ++item) {
    sizes.push_back(item + 1);
    (item % 500 == 0 ? part.free : part.fixed).items.push_back(item);
  }
  // The 1000 largest fixed items use 1499999. Item 1501 would replace 1000, and item 1001 too.
  const Problem problem = knapsack(sizes, sizes, {{"{type: top, count: 1000}", 1500400}});
  Run run(problem, to_the_end, {});
  const Formulation formulation(run, {}, &part);
  // Each free item with its excess, the threshold, and one excess for all that are fixed.
  CHECK(formulation.program().columns.size() == 4 + 4 + 1 + 1);
  CHECK(formulation.program().rows.size() < 10);
  CHECK(bound_of(formulation) == doctest::Approx(formulation.offset() + 1 + 501 + 1001));
}

TEST_CASE("a neighbourhood of a fleet with too many pairs to list is small") {
  std::string jobs;
  for (int job = 0; job < 3000; ++job) jobs += "{size: 2, reward: 1}, ";
  const Problem problem =
      problem_with("{type: scheduling, machines: 3000, jobs: [" + jobs + "]}", {{"max", 5}});
  Run run(problem, to_the_end, {});
  CHECK(Formulation(run, {.most_terms = 1000}).program().obstacle.has_value());
  const Neighbourhood part{.fixed = {{0}, {7}}, .free = {{1, 2, 3}, {7, 7, 7}}};
  CHECK(mip::search_by_milp(run, *registry().make<MilpSolver>({}), &part) == 2);
  CHECK(run.reward() == 2);
}

TEST_CASE("a neighbourhood is searched for gains that are within the run's gap") {
  const Problem problem = knapsack({1, 2, 2, 1}, {1000, 2, 3, 500}, {{"sum", 3}});
  Run run(problem, {.time_limit = 1e9, .gap = 0.01}, {});
  REQUIRE(run.offer({{0, 1}}));
  const Neighbourhood part{.fixed = {{0}}, .free = {{1, 2}}};
  CHECK(mip::search_by_milp(run, *registry().make<MilpSolver>({}), &part) == 1003);
  CHECK(run.reward() == 1003);
}

TEST_CASE("a subgradient cut charges a fixed load at its weight") {
  const Problem problem = problem_with(
      "{type: scheduling, machines: 2, jobs: [{size: 3, reward: 1}, {size: 2, reward: 1}, "
      "{size: 2, reward: 1}, {size: 1, reward: 1}]}",
      {{"{type: lp, p: 2}", 5}});
  Run run(problem, to_the_end, {});
  const Neighbourhood part{.fixed = {{0}, {0}}, .free = {{1, 2, 3}, {1, 1, 1}}};
  Formulation formulation(run, {}, &part);
  const auto row =
      formulation.release().cut(std::vector<Index>{0, 1, 2}).value_or(LinearModel::Row{});
  // At the loads (5, 3) it is 5 load + 3 x 3 <= 5 sqrt(34), and the load's column is in units of 5.
  REQUIRE(row.terms.size() == 1);
  CHECK(5 * row.upper / row.terms[0].coefficient == doctest::Approx(std::sqrt(34.0) - 1.8));
}

TEST_CASE("a reward with no rows is an obstacle, and its model bounds nothing") {
  Problem problem = knapsack({4, 4}, {6, 2}, {{"sum", 6}});
  problem.reward = make_reward(problem, "{type: opaque, of: additive}");
  Run run(problem, to_the_end, {});
  CHECK_THROWS_AS((void)Formulation(run, {}).release(), RunError);
  CHECK(mip::search_by_milp(run, *registry().make<MilpSolver>({})) >= 6);
}

TEST_CASE("fixed choices that are infeasible are refused") {
  const Problem problem = knapsack({4, 4}, {6, 2}, {{"sum", 6}});
  Run run(problem, to_the_end, {});
  const Neighbourhood part{.fixed = {{0, 1}}, .free = {}};
  CHECK_THROWS_AS(Formulation(run, {}, &part), RunError);
}

}  // namespace
}  // namespace normpack::test
