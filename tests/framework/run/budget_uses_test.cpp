// What results say of budgets with views, against sums that share no code with the library.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "normpack/usage.hpp"
#include "run/binding.hpp"
#include "support/seeds.hpp"
#include "support/viewed_instances.hpp"

namespace normpack::test {
namespace {

Problem under_only(Problem problem, const Budget& budget) {
  problem.budgets = {budget};
  return problem;
}

// Each solution with one more choice, whatever the budgets and the systems say.
std::vector<Solution> extensions_of(const Problem& problem, const Solution& solution) {
  const Fleet* fleet = problem.fleet.get();
  const auto job_of = [&](Index item) { return fleet != nullptr ? fleet->job_of(item) : item; };
  std::vector<Solution> all;
  for (Index item = 0; item < problem.sizes.size(); ++item) {
    if (std::ranges::count(solution.items, job_of(item), job_of) > 0) continue;
    Solution larger = solution;
    larger.items.push_back(item);
    if (fleet == nullptr) all.push_back(larger);
    for (Index machine = 0; fleet != nullptr && machine < fleet->machines.size(); ++machine) {
      if (!fleet->takes_any_job && machine != fleet->options[item].machine) continue;
      all.push_back(larger);
      all.back().machines.push_back(machine);
    }
  }
  return all;
}

void check_parts(const Problem& problem, const Budget& budget, const Solution& solution,
                 const BudgetUse& use) {
  const BudgetView& own = *view_of(budget);
  const BudgetDetail detail = detail_of(problem, budget, solution);
  double tightest = 0;
  for (const auto& [part, entries] : entries_by_part(problem, *own.view, solution)) {
    if (entries.empty()) continue;
    const double used = norm_value(*budget.norm, entries);
    const double limit = own.limits.contains(part) ? own.limits.at(part) : budget.limit;
    if (used > 0) tightest = std::max(tightest, used / limit);
    if (!own.view->has_parts()) continue;
    const auto listed = std::ranges::find(detail.parts, part, &PartUse::number);
    REQUIRE(listed != detail.parts.end());
    CHECK(listed->used == doctest::Approx(used));
    CHECK(listed->limit == limit);
  }
  CHECK((use.used > 0 ? use.used / use.limit : 0) == doctest::Approx(tightest));
  if (detail.groups.empty()) return;
  REQUIRE(detail.groups.size() <= detail.entries.size());
  for (std::size_t k = 0; k < detail.groups.size(); ++k) {
    CHECK(detail.groups[k].total == doctest::Approx(detail.entries[k]));
  }
}

TEST_CASE("a budget reports each part, and its tightest as its own use") {
  for_seeds(400, [](unsigned seed) {
    const Instance instance = viewed_instance(seed, {.size = 5});
    INFO("seed ", seed, ": ", instance.description);
    const Problem& problem = instance.problem;
    const Result result = solve_with(problem, "exhaustive");
    REQUIRE(result.budgets.size() == problem.budgets.size());
    for (std::size_t i = 0; i < problem.budgets.size() && has_solution(result); ++i) {
      if (view_of(problem.budgets[i]) == nullptr) continue;
      check_parts(problem, problem.budgets[i], result.solution, result.budgets[i]);
    }
  });
}

TEST_CASE("a lone budget binds if it keeps every choice out, and not if all fit with room") {
  unsigned binding = 0;
  unsigned slack = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    const Instance instance =
        viewed_instance(seed, {.size = 5, .systems = false, .submodular = false});
    INFO("seed ", seed, ": ", instance.description);
    const Budget* budget = first_with_view(instance.problem);
    if (budget == nullptr) continue;
    const Problem problem = under_only(instance.problem, *budget);
    const Result best = solve_with(problem, "exhaustive");
    if (!has_solution(best)) continue;
    Problem free = problem;
    free.budgets.clear();
    // Nothing that earns more fits, so only the budget can be in its way.
    const bool keeps_out =
        std::ranges::any_of(extensions_of(problem, best.solution), [&](const Solution& larger) {
          return is_feasible(free, larger) && problem.reward->value(larger.items) > best.reward;
        });
    if (keeps_out) CHECK(best.budgets[0].binds);
    binding += keeps_out ? 1 : 0;

    const BudgetUse at_first = run::budget_uses(problem, {})[0];
    const auto fits = [&](const Solution& one) { return is_feasible(problem, one); };
    if (at_first.used >= 0.99 * at_first.limit) continue;
    if (!std::ranges::all_of(extensions_of(problem, {}), fits)) continue;
    CHECK(!at_first.binds);
    ++slack;
  }
  CHECK(binding >= 100);
  CHECK(slack >= 50);
}

TEST_CASE("a conflict names exactly the budgets that the bases break") {
  unsigned infeasible = 0;
  for (unsigned seed = 0; seed < 800; ++seed) {
    const Instance instance = viewed_instance(seed, {.size = 3});
    INFO("seed ", seed, ": ", instance.description);
    std::vector<std::string> broken;
    for (const Budget& budget : instance.problem.budgets) {
      if (!is_feasible(under_only(instance.problem, budget), {})) broken.push_back(budget.name);
    }
    CHECK(conflict_of(instance.problem) == broken);
    if (broken.empty()) continue;
    ++infeasible;
    const Result result = solve_with(instance.problem, "auto", {.threads = 2});
    CHECK(result.status == Status::infeasible);
    CHECK(!result.failure);
    CHECK(!result.guarantee);
  }
  CHECK(infeasible >= 8);
}

}  // namespace
}  // namespace normpack::test
