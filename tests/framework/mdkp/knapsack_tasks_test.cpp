// auto on selections that are multidimensional knapsacks, against brute force.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "auto/tasks/portfolio.hpp"
#include "base/indices.hpp"
#include "model/model.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "normpack/view.hpp"
#include "support/instances.hpp"
#include "support/random_source.hpp"
#include "support/seeds.hpp"

namespace normpack::test {
namespace {

// Ties, zeros, decimals, irrational numbers, or numbers of very different magnitudes.
std::vector<double> varied_numbers(RandomSource& random, std::size_t count) {
  const std::size_t kind = random.below(7);
  const double scale = random.pick({1, 1, 1, 1, 1e-200, 1e-9, 1e11, 1e200});
  std::vector<double> numbers;
  while (numbers.size() < count) {
    const double drawn = random.integer(0, kind < 2 ? 3 : 100);
    double number = kind == 1 || kind == 2 ? drawn / 10 : drawn;
    if (kind == 3) number = std::sqrt(drawn);
    if (kind == 4) number = drawn + (random.one_in(3) ? 1e13 : 0);
    numbers.push_back(kind == 4 ? number : number * scale);
  }
  return numbers;
}

std::vector<Index> labels(RandomSource& random, std::size_t count, std::size_t kinds) {
  std::vector<Index> found(count);
  for (Index& label : found) label = static_cast<Index>(random.below(kinds));
  return found;
}

// Its limit is 0, ample, what some set uses, or a little less.
void add_random_budget(Problem& problem, RandomSource& random, bool may_be_ordered) {
  const std::size_t count = problem.sizes.size();
  auto view = std::make_shared<View>();
  view->set_sizes(varied_numbers(random, count));
  std::vector<std::string> norms{"sum",
                                 "sum",
                                 "sum",
                                 "max",
                                 "{type: scaled, of: sum, factor: 0.3}",
                                 "{type: max_of, of: [sum, {type: scaled, of: max, factor: 2}]}"};
  if (random.one_in(4)) view->item_groups = labels(random, count, 4);
  if (may_be_ordered) {
    norms = {"{type: top, count: 2}", "{type: ordered, weights: [3, 2, 2, 1]}"};
  } else if (view->item_groups.empty()) {
    norms.insert(norms.end(), {"{type: lp, p: 2}", "{type: power_sum, p: 0.5}"});
  }
  if (random.one_in(4)) {
    view->item_parts = labels(random, count, 2);
    view->item_part_count = 2;
  }
  Budget budget{std::to_string(problem.budgets.size()),
                make_norm(norms[random.below(norms.size())])};
  Solution some;
  for (Index item = 0; item < count; ++item) {
    if (!random.one_in(3)) some.items.push_back(item);
  }
  BudgetView seen{.view = view};
  for (const View::Part& part : view->parts(nullptr, some)) {
    const double factor =
        random.one_in(20) ? 0 : random.pick({1, 1, 1, 1 - 1e-13, 1 - 1e-11, 0.8, 9});
    budget.limit = factor * norm_value(*budget.norm, part.entries);
    if (view->has_parts()) seen.limits[part.number] = budget.limit;
  }
  problem.budgets.push_back(with_view(budget, seen));
}

Problem small_selection(unsigned seed, bool may_be_ordered) {
  RandomSource random(seed);
  const std::size_t count = 1 + random.below(10);
  Problem problem =
      knapsack(std::vector<double>(count, 1), std::vector<double>(count, 1), {{"sum", 1}});
  std::vector<double> rewards = varied_numbers(random, count);
  // A run refuses whole rewards whose total a double cannot hold.
  if (std::ranges::max(rewards) > 1e14) rewards.assign(count, 0.1);
  problem.reward = knapsack(problem.sizes, rewards, {{"sum", 1}}).reward;
  problem.budgets.clear();
  for (std::size_t left = 1 + random.below(5); left > 0; --left) {
    add_random_budget(problem, random, may_be_ordered && problem.budgets.size() < 2);
  }
  if (random.one_in(4)) {
    const std::vector<SystemRow> rows{{base::indices_below((count + 1) / 2), random.below(3)}};
    problem.system = std::make_shared<RowSystem>(count, rows);
  }
  return problem;
}

double optimum_of(const Problem& problem) {
  const model::Model model(problem);
  double best = 0;
  for (unsigned set = 0; set < 1U << problem.sizes.size(); ++set) {
    Solution solution;
    for (Index item = 0; item < problem.sizes.size(); ++item) {
      if ((set >> item & 1U) != 0) solution.items.push_back(item);
    }
    const double reward = model.objective(solution);
    if (reward > best && model.faults_in_grouping(solution).empty() &&
        model.is_within_budgets(solution)) {
      best = reward;
    }
  }
  return best;
}

// With no other task to make up for a fault.
Result solve_by_knapsack_tasks(const Problem& problem, double gap, std::uint64_t work,
                               std::string_view only_search = "") {
  automatic::Portfolio tasks;
  automatic::add_mdkp_tasks(tasks);
  std::erase_if(tasks, [&](const automatic::TaskKind& kind) {
    return !only_search.empty() && kind.stage == automatic::Stage::search &&
           kind.name != only_search;
  });
  Run run(problem, {.time_limit = 1e9, .gap = gap}, {});
  run.limit_work(work);
  parallel::Worker serial(run);
  automatic::run_portfolio(serial, tasks, {}, unlimited_work, true);
  return run.result({});
}

// Dense rows, each of which holds half of its total, and rewards that follow the weights.
Problem correlated_selection(unsigned seed, std::size_t count, std::size_t rows) {
  RandomSource random(seed);
  std::vector<double> rewards(count);
  std::vector<Budget> budgets;
  while (budgets.size() < rows) {
    std::vector<double> sizes;
    double total = 0;
    for (double& reward : rewards) {
      sizes.push_back(random.integer(1, 1000));
      total += sizes.back();
      reward += sizes.back() + random.integer(0, 300);
    }
    auto view = std::make_shared<View>();
    view->set_sizes(std::move(sizes));
    budgets.push_back(
        with_view({std::to_string(budgets.size()), make_norm("sum"), total / 2}, {.view = view}));
  }
  Problem problem = knapsack(rewards, rewards, {{"sum", 1}});
  problem.budgets = std::move(budgets);
  return problem;
}

TEST_CASE("the knapsack's tasks prove the optimum of small selections with linear budgets") {
  for_seeds(600, [](unsigned seed) {
    CAPTURE(seed);
    const Problem problem = small_selection(seed, false);
    const double optimum = optimum_of(problem);
    const Result result = solve_by_knapsack_tasks(problem, 0, unlimited_work);
    CHECK(faults_of(problem, result.solution).empty());
    CHECK(result.status == Status::optimal);
    CHECK(result.reward >= optimum * (1 - 1e-14));
  });
}

TEST_CASE("the tree alone finds and proves the optimum") {
  for_seeds(600, [](unsigned seed) {
    CAPTURE(seed);
    const Problem problem =
        seed % 20 == 0 ? correlated_selection(seed, 12, 4) : small_selection(seed, false);
    const Result result = solve_by_knapsack_tasks(problem, 0, unlimited_work, "mdkp_tree");
    CHECK(result.status == Status::optimal);
    CHECK(result.reward >= optimum_of(problem) * (1 - 1e-14));
  });
}

TEST_CASE("the bound from blocks is true, and exact if no row links them") {
  unsigned unlinked = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    Problem problem = correlated_selection(seed, 11, 2 + (seed % 3));
    std::vector<double> rewards = varied_numbers(random, 11);
    if (std::ranges::max(rewards) < 1e14) {
      problem.reward = knapsack(problem.sizes, rewards, {{"sum", 1}}).reward;
    }
    const std::vector<Index> parts = labels(random, 11, 3);
    for (Budget& budget : std::span(problem.budgets).first(2)) {
      auto view = std::make_shared<View>(*view_of(budget)->view);
      view->item_parts = parts;
      view->item_part_count = 3;
      budget = with_view({budget.name, make_norm("sum"), 1200}, {.view = view});
    }
    const double optimum = optimum_of(problem);
    const Result result = solve_by_knapsack_tasks(problem, 0, unlimited_work, "mdkp_blocks");
    CHECK(result.upper_bound >= optimum * (1 - 1e-14));
    if (problem.budgets.size() == 2 && result.counts.contains("mdkp_blocks_work")) {
      CHECK(result.status == Status::optimal);
      ++unlinked;
    }
  }
  CHECK(unlinked > 30);
}

TEST_CASE("their bound is true at any gap and after any work") {
  for_seeds(30, [](unsigned seed) {
    CAPTURE(seed);
    const Problem problem = correlated_selection(seed, 12, 2 + (seed % 30));
    const double optimum = optimum_of(problem);
    for (const double gap : {0.0, 0.02, 0.1}) {
      const Result result = solve_by_knapsack_tasks(problem, gap, unlimited_work);
      CHECK(result.upper_bound >= optimum);
      CHECK(result.gap <= gap);
    }
    CHECK(solve_by_knapsack_tasks(problem, 0, 20'000 * ((seed % 30) + 1ULL)).upper_bound >=
          optimum);
  });
}

TEST_CASE("several threads prove the optimum that one does") {
  for (unsigned seed = 0; seed < 3; ++seed) {
    CAPTURE(seed);
    const Problem problem = correlated_selection(seed, 32, 8);
    const Result alone = solve_with(problem, "auto", {.time_limit = 1e9, .gap = 0, .threads = 1});
    const Result shared = solve_with(problem, "auto", {.time_limit = 1e9, .gap = 0, .threads = 3});
    CHECK(alone.status == Status::optimal);
    CHECK(shared.status == Status::optimal);
    CHECK(shared.reward == alone.reward);
  }
}

TEST_CASE("sifting finds the relaxation's value on many items") {
  const Result result =
      solve_by_knapsack_tasks(correlated_selection(1, 20'000, 4), 1e-4, 1'000'000'000);
  CHECK(result.status == Status::within_gap);
}

TEST_CASE("thresholds lead to the optimum of nearly all small selections with ordered norms") {
  unsigned missed = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Problem problem = small_selection(seed, true);
    const double optimum = optimum_of(problem);
    const Result result = solve_by_knapsack_tasks(problem, 0, 3'000'000);
    CHECK(faults_of(problem, result.solution).empty());
    CHECK(result.upper_bound >= optimum * (1 - 1e-14));
    missed += static_cast<unsigned>(result.reward < optimum * (1 - 1e-9));
  }
  CHECK(missed <= 5);
}

}  // namespace
}  // namespace normpack::test
