#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "presolve/rules/propagation.hpp"
#include "presolve/rules/reduced_problem.hpp"
#include "support/random_source.hpp"
#include "support/ruled_instances.hpp"
#include "support/seeds.hpp"
#include "support/some_tasks.hpp"

namespace normpack::test {
namespace {

// Every solution that takes no job twice.
void for_each_solution(const presolve::Domains& domains, Index item, Solution& solution,
                       const std::function<void(const Solution&)>& visit) {
  if (item == domains.is_live.size()) {
    visit(solution);
    return;
  }
  for_each_solution(domains, item + 1, solution, visit);
  const auto is_same_job = [&](Index held) { return domains.job_of(held) == domains.job_of(item); };
  if (std::ranges::any_of(solution.items, is_same_job)) return;
  const Fleet* fleet = domains.fleet;
  solution.items.push_back(item);
  const std::size_t places =
      fleet != nullptr && domains.takes_any_job() ? fleet->machines.size() : 1;
  for (Index i = 0; i < places; ++i) {
    if (fleet != nullptr) {
      solution.machines.push_back(fleet->takes_any_job ? i : fleet->options[item].machine);
    }
    for_each_solution(domains, item + 1, solution, visit);
    if (fleet != nullptr) solution.machines.pop_back();
  }
  solution.items.pop_back();
}

bool is_within(const presolve::Domains& domains, const Solution& solution) {
  std::vector<bool> is_missing = domains.is_required;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index item = solution.items[k];
    const Index machine = domains.machine_of(item);
    const bool is_placed = solution.machines.empty() || machine == presolve::Domains::anywhere ||
                           machine == solution.machines[k];
    if (!domains.is_live[item] || !is_placed) return false;
    is_missing[domains.job_of(item)] = false;
  }
  return !domains.is_infeasible && std::count(is_missing.begin(), is_missing.end(), true) == 0;
}

TEST_CASE("propagation loses no feasible solution, and closes only rows that then always hold") {
  unsigned infeasible = 0;
  unsigned proved = 0;
  for (unsigned seed = 0; seed < from_environment("NORMPACK_SEED_COUNT", 1500); ++seed) {
    const Instance instance = ruled_instance(seed, {.base = {.size = 5}});
    INFO("seed ", seed, ": ", instance.description);
    const model::Model model(instance.problem);
    const presolve::Domains domains = presolve::propagate(model);
    RuleRows open;
    for (const RuleRow* row : domains.open_rows) open.rows.push_back(*row);
    bool has_solution = false;
    bool is_sound = true;
    Solution solution;
    for_each_solution(domains, 0, solution, [&](const Solution& each) {
      const bool obeys = obeys_rows(instance.problem, each);
      const bool is_inside = is_within(domains, each);
      if (is_inside && !obeys && broken_rows(open, each).empty()) is_sound = false;
      if (!obeys || !is_feasible(instance.problem, each)) return;
      has_solution = true;
      is_sound = is_sound && is_inside;
    });
    CHECK(is_sound);
    infeasible += has_solution ? 0 : 1;
    proved += domains.is_infeasible ? 1 : 0;
  }
  CHECK(infeasible > 200);
  CHECK(proved > 0.85 * infeasible);
}

TEST_CASE("a reduced problem has no rules, and with the fixed choices the same optimum") {
  unsigned with_fixed = 0;
  unsigned with_quotas = 0;
  for (unsigned seed = 0; seed < from_environment("NORMPACK_SEED_COUNT", 4000); ++seed) {
    const Instance instance =
        ruled_instance(seed, {.base = {.size = 5}, .most_rules = 2 + (seed % 2)});
    INFO("seed ", seed, ": ", instance.description);
    const model::Model model(instance.problem);
    const presolve::Domains domains = presolve::propagate(model);
    const auto reduced = presolve::reduce(model, domains);
    if (!reduced) continue;
    CHECK(rules_of(reduced->problem).empty());
    const double optimum = brute_force_optimum(instance.problem);
    const double constant = model.objective(reduced->fixed);
    CHECK(std::abs(brute_force_optimum(reduced->problem) + constant - optimum) <=
          1e-12 * (std::abs(optimum) + std::abs(constant)));
    with_fixed += reduced->fixed.items.empty() ? 0 : 1;
    with_quotas += domains.open_rows.empty() ? 0 : 1;
  }
  CHECK(with_fixed > 100);
  CHECK(with_quotas > 30);
}

TEST_CASE("auto solves a reduced problem on one thread or two, and a flow's bound is true") {
  unsigned reduced = 0;
  for (unsigned seed = 0; seed < from_environment("NORMPACK_SEED_COUNT", 1500); ++seed) {
    const Instance instance = ruled_instance(seed, {.views = seed % 2 == 0, .most_rules = 2});
    INFO("seed ", seed, ": ", instance.description);
    const Problem& problem = instance.problem;
    const double optimum = brute_force_optimum(problem);
    check_promises(problem, solve_by_tasks(problem, "propagation flow"), optimum);
    const Result result =
        solve_with(problem, "auto", {.time_limit = 1e9, .gap = 0, .threads = seed % 5 / 4 + 1});
    check_solved(problem, result, optimum);
    reduced += result.counts.contains("reduced_problem_work") ? 1 : 0;
  }
  CHECK(reduced > 200);
}

RuleRow count_row(RandomSource& random, const std::function<bool(Index)>& holds, Index items) {
  RuleRow row;
  const double coefficient = random.pick({1, 1, 1, -1, 2, 0.1});
  for (Index item = 0; item < items; ++item) {
    if (holds(item)) row.terms.push_back({item, coefficient});
  }
  const double fewest = random.integer(0, row.terms.size() / 2);
  const double most = fewest + random.integer(0, 2);
  row.range = {std::min(coefficient * fewest, coefficient * most),
               std::max(coefficient * fewest, coefficient * most)};
  return row;
}

// Rows on the lines of a grid, on pairs of lines, on its columns and on the whole, in any order.
void add_grid_rows(Problem& problem, RandomSource& random, Index width) {
  const auto items = static_cast<Index>(problem.sizes.size());
  std::vector<RuleRow> rows;
  const auto maybe_add = [&](const std::function<bool(Index)>& holds) {
    if (random.one_in(3)) return;
    const auto place = static_cast<std::ptrdiff_t>(random.below(rows.size() + 1));
    rows.insert(rows.begin() + place, count_row(random, holds, items));
  };
  for (Index k = 0; k < items / width; ++k) maybe_add([&](Index i) { return i / width == k; });
  for (Index k = 0; k < width; ++k) maybe_add([&](Index i) { return i % width == k; });
  maybe_add([&](Index i) { return i < 2 * width; });
  maybe_add([](Index /*item*/) { return true; });
  set_rules(problem, {named_rule(problem, "grid", RuleRows{rows})});
}

std::string rewards_in_rows(RandomSource& random, int count) {
  const double unit = random.pick({1, 1, 0.01, std::numbers::sqrt2});
  std::string rows;
  for (int item = 0; item < count; ++item) {
    rows += "{size: 1, reward: " + text_of(unit * (random.integer(0, 30) - 10)) + "}, ";
  }
  return "[" + rows + "]";
}

TEST_CASE("the flow solves two laminar families of counts, or proves them infeasible") {
  unsigned by_flow_alone = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    const std::string rows = rewards_in_rows(random, 12);
    Problem problem =
        problem_with("{type: knapsack, items: " + rows + "}", {{"sum", random.integer(3, 9)}});
    add_grid_rows(problem, random, 3);
    const Result result = solve_by_tasks(problem, "propagation flow");
    const bool has_no_row_left = presolve::propagate(model::Model(problem)).open_rows.empty();
    (has_no_row_left ? check_promises : check_solved)(problem, result,
                                                      brute_force_optimum(problem));
    if (result.status == Status::infeasible && result.counts.contains("flow_work")) ++by_flow_alone;
  }
  CHECK(by_flow_alone > 5);
}

TEST_CASE("the flow serves jobs that may go anywhere, under limits on their numbers") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    const std::string rows = rewards_in_rows(random, 6);
    Problem problem = problem_with("{type: scheduling, machines: 3, jobs: " + rows + "}",
                                   {{"max", random.integer(1, 3)}});
    RuleRow row = count_row(random, [](Index /*item*/) { return true; }, 6);
    row.machines = std::make_shared<MachineParts>(MachineParts{{0, 0, 1}, {"left", "right"}});
    const RuleRow required{"", {{static_cast<Index>(random.below(6))}}, {1, 1}};
    set_rules(problem, {named_rule(problem, "racks", RuleRows{{row, required}})});
    check_solved(problem, solve_by_tasks(problem, "propagation flow"),
                 brute_force_optimum(problem));
  }
}

TEST_CASE("propagation follows a long chain beside a long row in linear work") {
  constexpr Index count = 20'000;
  Problem problem = knapsack(std::vector<double>(count, 1), std::vector<double>(count, 1), {});
  RuleRows stated{{{"", {}, {.highest = count - 1}}, {"", {{count - 1}}, {1, 1}}}};
  for (Index item = 0; item < count; ++item) {
    stated.rows.front().terms.push_back({item});
    if (item > 0) stated.rows.push_back({"", {{item, 1}, {item - 1, -1}}, {.highest = 0}});
  }
  set_rules(problem, {named_rule(problem, "chain", stated)});
  const presolve::Domains domains = presolve::propagate(model::Model(problem));
  CHECK(domains.is_infeasible);
  CHECK(domains.work < 500 * count);
}

}  // namespace
}  // namespace normpack::test
