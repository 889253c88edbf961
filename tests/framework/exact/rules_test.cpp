// The exact algorithms and auto on rules and signed rewards, against brute force.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "mip/exact/exact.hpp"
#include "mip/exact/milp.hpp"
#include "normpack/signed_rewards.hpp"
#include "run/run_model.hpp"
#include "support/ruled_instances.hpp"
#include "support/seeds.hpp"
#include "support/some_tasks.hpp"

namespace normpack::test {
namespace {

void check_proof(const Problem& problem, const Result& result, double optimum) {
  check_promises(problem, result, optimum);
  REQUIRE(result.status != Status::no_solution);
  if (optimum == -HUGE_VAL) return;
  // What a bound allows for rounding is a share of all the terms in it.
  double magnitude = std::abs(optimum);
  for (const double reward : signed_rewards_of(*problem.reward)) magnitude += std::abs(reward);
  CHECK(result.reward >= optimum - (1e-15 * magnitude));
  CHECK(result.upper_bound <= optimum + (1e-7 * magnitude));
}

void check_under_rules(const std::string& algorithm, unsigned seed, const RuledShape& shape = {}) {
  const Instance instance = ruled_instance(seed, shape);
  if (algorithm == "milp" && !mip::can_formulate(instance.problem)) return;
  CAPTURE(seed);
  CAPTURE(algorithm);
  CAPTURE(instance.description);
  check_proof(instance.problem, solve_with(instance.problem, algorithm),
              brute_force_optimum(instance.problem));
}

// Items of size 1 under no budget.
Problem selection_under(std::vector<double> rewards, std::vector<RuleRow> rows) {
  const std::vector<double> sizes(rewards.size(), 1);
  Problem problem = knapsack(sizes, std::move(rewards), {});
  set_rules(problem, {named_rule(problem, "rule", RuleRows{std::move(rows)})});
  return problem;
}

RuleRow total_of_all(Index items, double coefficient, TotalRange range) {
  RuleRow row{.name = "", .terms = {}, .range = range};
  for (Index item = 0; item < items; ++item) row.terms.push_back({item, coefficient});
  return row;
}

TEST_CASE("exhaustive finds the optimum under any mix of rules, or proves that there is none") {
  for_seeds(500, [](unsigned seed) {
    check_under_rules("exhaustive", seed, {.base = {.opaque_reward = true}});
  });
}

TEST_CASE("milp finds the optimum under any mix of rules, or proves that there is none") {
  for_seeds(800, [](unsigned seed) { check_under_rules("milp", seed); });
}

TEST_CASE("auto finds the optimum under any mix of rules, or proves that there is none") {
  for_seeds(500, [](unsigned seed) {
    check_under_rules("auto", seed, {.base = {.opaque_reward = true}});
  });
}

TEST_CASE("machines that a rule tells apart are not taken for symmetric") {
  for_seeds(150, [](unsigned seed) {
    for (const char* algorithm : {"exhaustive", "milp", "auto"}) {
      check_under_rules(algorithm, seed,
                        {.base = {.size = 4, .most_machines = 5, .types = {"identical"}}});
    }
  });
}

// The default solver as one that takes no rows while it searches.
class RestartingSolver final : public MilpSolver {
 public:
  [[nodiscard]] MilpAnswer solve(const LinearModel& model,
                                 const MilpOptions& options) const override {
    MilpOptions plain = options;
    plain.review = {};
    return inner_->solve(model, plain);
  }

 private:
  std::shared_ptr<const MilpSolver> inner_ = registry().make<MilpSolver>({});
};

TEST_CASE("a solver that takes no rows midway keeps the promises under rules") {
  const RestartingSolver solver;
  unsigned solved = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Instance instance = ruled_instance(seed, {.base = {.submodular = false}});
    CAPTURE(seed);
    CAPTURE(instance.description);
    Run run(instance.problem, {.time_limit = 1e9, .gap = 0}, {});
    mip::search_by_milp(run, solver);
    check_promises(instance.problem, run.result({}), brute_force_optimum(instance.problem));
    if (run.done()) ++solved;
  }
  CHECK(solved >= 240);
}

TEST_CASE(
    "a search under rules that is cut short or may leave a gap claims no more than it proved") {
  for_seeds(200, [](unsigned seed) {
    const Instance instance = ruled_instance(seed);
    CAPTURE(seed);
    CAPTURE(instance.description);
    const double optimum = brute_force_optimum(instance.problem);
    const auto solver = registry().make<MilpSolver>({});
    for (const std::uint64_t work : {3'000U, 30'000U, 100'000U, 100'000'000U}) {
      Run searched(instance.problem, {.time_limit = 1e9, .gap = 0.2}, {});
      searched.limit_work(work);
      mip::search_by_metered_milp(searched, *solver->capability<MeteredMilp>(), {work, 100'000});
      check_promises(instance.problem, searched.result({}), optimum);
      Run enumerated(instance.problem, {.time_limit = 1e9, .gap = 0.2}, {});
      mip::search_exhaustively(enumerated, work);
      check_promises(instance.problem, enumerated.result({}), optimum);
    }
  });
}

TEST_CASE("the drawn rules bind, force losses, and often cannot hold") {
  unsigned infeasible = 0;
  unsigned losing = 0;
  unsigned binding = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Problem problem = ruled_instance(seed, {.base = {.size = 5}}).problem;
    const double optimum = brute_force_optimum(problem);
    set_rules(problem, {});
    if (optimum == -HUGE_VAL) {
      ++infeasible;
    } else if (optimum < brute_force_optimum(problem)) {
      ++(optimum < 0 ? losing : binding);
    }
  }
  CHECK(infeasible >= 60);
  CHECK(infeasible <= 150);
  CHECK(losing >= 10);
  CHECK(binding >= 30);
}

TEST_CASE("rows that are out of reach end the search at once") {
  const std::vector<double> rewards(60, 1);
  const std::vector<std::vector<RuleRow>> cases{
      {total_of_all(60, 1, {.lowest = 61})},
      {total_of_all(60, 1, {.lowest = 59}), total_of_all(60, -1, {.lowest = -1})},
      {{"", {{59, 1}}, {.lowest = 1}}, {"", {{59, 1}}, {.highest = 0}}}};
  for (const std::vector<RuleRow>& rows : cases) {
    for (const char* algorithm : {"exhaustive", "milp"}) {
      CHECK(solve_with(selection_under(rewards, rows), algorithm).status == Status::infeasible);
    }
  }
}

TEST_CASE("milp needs no branching for a total that the coefficients cannot make") {
  for (const auto& [coefficient, total] : {std::pair(2.0, 61.0), std::pair(0.1, 2.55)}) {
    const Result result =
        solve_with(selection_under(std::vector<double>(60, 1),
                                   {total_of_all(60, coefficient, {total, total})}),
                   "milp");
    CHECK(result.status == Status::infeasible);
    CHECK(result.counts.at("nodes") <= 1);
  }
}

// Fixes some of a solution that breaks at most rules, and frees every choice of the other jobs.
mip::Neighbourhood all_but_some_of(const Problem& problem, const Solution& start, unsigned seed) {
  mip::Neighbourhood part;
  const Fleet* fleet = problem.fleet.get();
  for (std::size_t k = seed % 2; k < start.items.size(); k += 2) {
    part.fixed.items.push_back(start.items[k]);
    if (fleet != nullptr) part.fixed.machines.push_back(start.machines[k]);
  }
  for (Index item = 0; item < problem.sizes.size(); ++item) {
    if (fleet == nullptr) part.free.items.push_back(item);
    for (Index i = 0; fleet != nullptr && i < fleet->machines.size(); ++i) {
      if (!fleet->takes_any_job && fleet->options[item].machine != i) continue;
      part.free.items.push_back(item);
      part.free.machines.push_back(i);
    }
  }
  return part;
}

Problem with_pins(Problem problem, const Solution& fixed) {
  RuleRows pins;
  for (std::size_t k = 0; k < fixed.items.size(); ++k) {
    const Index machine = problem.fleet ? fixed.machines[k] : RuleRow::any_machine;
    pins.rows.push_back({"", {{fixed.items[k], 1, machine}}, {1, 1}});
  }
  std::vector<NamedRule> rules(rules_of(problem).begin(), rules_of(problem).end());
  rules.push_back(named_rule(problem, "fixed", std::move(pins)));
  set_rules(problem, std::move(rules));
  return problem;
}

TEST_CASE("fixed choices shift the rules' limits in a neighbourhood") {
  for_seeds(500, [](unsigned seed) {
    const Instance instance = ruled_instance(seed);
    const Problem& problem = instance.problem;
    if (!mip::can_formulate(problem)) return;
    CAPTURE(seed);
    CAPTURE(instance.description);
    Problem looser = problem;
    if (seed % 3 == 0) set_rules(looser, {});
    const mip::Neighbourhood part =
        all_but_some_of(problem, solve_with(looser, "exhaustive").solution, seed);
    Run run(problem, {.time_limit = 1e9, .gap = 0}, {});
    if (!mip::can_fix(run::model_of(run), part.fixed)) return;
    const double best = std::max(run.reward(), brute_force_optimum(with_pins(problem, part.fixed)));
    mip::search_by_milp(run, *registry().make<MilpSolver>({}), &part);
    CHECK((run.reward() == best || std::abs(run.reward() - best) <= 1e-9 * std::abs(best)));
    check_promises(problem, run.result({}), brute_force_optimum(problem));
  });
}

TEST_CASE("auto's enumeration settles a model with rules") {
  for_seeds(200, [](unsigned seed) {
    const Instance instance =
        ruled_instance(seed, {.base = {.types = {"assignment", "identical"}}});
    const Problem& problem = instance.problem;
    if (!mip::can_formulate(problem) || !model::Model(problem).has_rows()) return;
    CAPTURE(seed);
    CAPTURE(instance.description);
    const double optimum = brute_force_optimum(problem);
    check_proof(problem, solve_by_tasks(problem, "enumeration"), optimum);
  });
}

}  // namespace
}  // namespace normpack::test
