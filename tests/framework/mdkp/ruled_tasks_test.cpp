// auto's tasks for selections with rules, against brute force.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "normpack/rule.hpp"
#include "normpack/view.hpp"
#include "support/random_source.hpp"
#include "support/ruled_instances.hpp"
#include "support/seeds.hpp"
#include "support/some_tasks.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

struct ClassShape {
  Index classes = 4;
  Index members = 3;
  std::size_t budgets = 2;
  bool is_varied = true;  // in its numbers and rules; otherwise it is tight but has a solution
  std::string first_norm = "sum";
};

// Of a row with weights of any sign: an equality, a range or a floor.
RuleRow side_row(RandomSource& random, Index count) {
  RuleRow row;
  const double unit = random.pick({1, 1, 0.1, std::numbers::sqrt2, 1e12});
  double total = 0;
  for (Index item = 0; item < count; ++item) {
    if (random.one_in(3)) continue;
    row.terms.push_back({item, unit * (random.integer(0, 7) - 2)});
    if (random.one_in(3)) total += row.terms.back().coefficient;
  }
  row.range = {total, total + (unit * random.pick({0, 2, HUGE_VAL}))};
  return row;
}

Problem with_classes(unsigned seed, const ClassShape& shape) {
  RandomSource random(seed);
  const Index count = shape.classes * shape.members;
  std::vector<double> rewards(count);
  std::vector<Budget> budgets;
  while (budgets.size() < shape.budgets) {
    const double unit = shape.is_varied ? random.pick({1, 1, 0.1, 1e-100, 1e100}) : 1;
    std::vector<double> sizes;
    for (double& reward : rewards) {
      const double size = random.integer(0, 9);
      sizes.push_back(unit * size);
      reward += (3 * size) + random.integer(0, 9);
    }
    auto view = std::make_shared<View>();
    view->set_sizes(std::move(sizes));
    const double limit = unit * shape.classes * (shape.is_varied ? random.integer(3, 6) : 4.5);
    const auto norm = make_norm(budgets.empty() ? shape.first_norm : "sum");
    budgets.push_back(with_view({std::to_string(budgets.size()), norm, limit}, {.view = view}));
  }
  if (shape.is_varied) {
    const double shift = random.pick({0, 30, 200});
    const double unit = random.pick({1, 1, 1, 0, 0.1, std::numbers::sqrt3, 1e-100});
    for (double& reward : rewards) reward = (reward - shift) * unit;
  }
  std::string items;
  for (const double reward : rewards) items += "{size: 1, reward: " + text_of(reward) + "}, ";
  Problem problem = problem_from("{problem: {type: selection, items: [" + items + "]}}");
  problem.budgets = std::move(budgets);

  RuleRows stated;
  for (Index number = 0; number < shape.classes; ++number) {
    if (shape.is_varied && number > 0 && random.one_in(6)) continue;
    RuleRow& row = stated.rows.emplace_back();
    for (Index item = number; item < count; item += shape.classes) row.terms.push_back({item});
    row.range = {shape.is_varied && random.one_in(4) ? -HUGE_VAL : 1, 1};
  }
  while (shape.is_varied && random.one_in(2)) stated.rows.push_back(side_row(random, count));
  set_rules(problem, {named_rule(problem, "classes", std::move(stated))});
  return problem;
}

void check_proved(const Problem& problem, const Result& result, double optimum) {
  check_promises(problem, result, optimum);
  CHECK(result.status == (std::isinf(optimum) ? Status::infeasible : Status::optimal));
}

TEST_CASE("the rule tree proves the optimum of random selections, or that there is none") {
  unsigned searched = 0;
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const auto [problem, text] =
        ruled_instance(seed, {.base = {.types = {"selection"}, .submodular = false}});
    CAPTURE(seed);
    INFO(text);
    const Result result = solve_by_tasks(problem, "rule_tree");
    const double optimum = brute_force_optimum(problem);
    check_promises(problem, result, optimum);
    if (!result.counts.contains("rule_tree_work")) continue;
    check_proved(problem, result, optimum);
    ++searched;
  }
  CHECK(searched > 200);
}

TEST_CASE("the rule tree proves the optimum with classes, signed rows and ordered norms") {
  static const std::vector<std::string> norms{"sum", "{type: top, count: 2}",
                                              "{type: top, count: 3}",
                                              "{type: ordered, weights: [1.5, 0.7, 0.7, 0.1]}"};
  for_seeds(500, [](unsigned seed) {
    CAPTURE(seed);
    const Problem problem = with_classes(
        seed, {.classes = 3, .members = 3 + (seed % 2), .first_norm = norms[seed / 2 % 4]});
    const double optimum = brute_force_optimum(problem);
    for (const char* tasks : {"rule_tree", "mmkp_relaxation rule_tree"}) {
      check_proved(problem, solve_by_tasks(problem, tasks), optimum);
    }
    check_promises(problem,
                   solve_by_tasks(problem, "mmkp_relaxation rule_tree", unlimited_work, 0.1),
                   optimum);
    check_promises(problem, solve_by_tasks(problem, "rule_tree", 2000ULL * (1 + (seed % 20))),
                   optimum);
  });
}

TEST_CASE("the bound on classes is true, and the beam finds nearly every optimum") {
  unsigned missed = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const Problem problem = with_classes(seed, {.budgets = 1 + (seed % 4)});
    const double optimum = brute_force_optimum(problem);
    const Result result = solve_by_tasks(problem, "mmkp_relaxation mmkp_beam", 1'000'000);
    check_promises(problem, result, optimum);
    missed += static_cast<unsigned>(result.reward < optimum - (1e-9 * std::abs(optimum)));
  }
  CHECK(missed <= 10);
}

TEST_CASE("the rule tree proves one optimum on several threads, and with or without the beam") {
  for (unsigned seed = 0; seed < 3; ++seed) {
    CAPTURE(seed);
    const Problem problem =
        with_classes(seed, {.classes = 14, .members = 6, .budgets = 6, .is_varied = false});
    const Result alone = solve_by_tasks(problem, "rule_tree");
    CHECK(alone.status == Status::optimal);
    check_proved(problem, solve_with(problem, "auto", {.time_limit = 1e9, .gap = 0, .threads = 3}),
                 alone.reward);
  }
}

TEST_CASE("many classes come within a small gap with little work") {
  const Problem problem =
      with_classes(1, {.classes = 2000, .members = 5, .budgets = 5, .is_varied = false});
  const Result result = solve_by_tasks(problem, "mmkp_relaxation mmkp_beam", 200'000'000, 1e-4);
  CHECK((result.status == Status::within_gap || result.status == Status::optimal));
}

}  // namespace
}  // namespace normpack::test
