// The incremental states of local search on selections, each against a recomputation.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "auto/heuristics/tangent_rows.hpp"
#include "auto/submodular/marginals.hpp"
#include "auto/system/budget_penalty.hpp"
#include "auto/system/independent_set.hpp"
#include "auto/tasks/context.hpp"
#include "base/indices.hpp"
#include "run/run_model.hpp"
#include "support/random_source.hpp"
#include "support/rewards.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

// A presolved selection, and a set of its ranks for a state to follow.
struct Walk {
  Walk(const Problem& problem, unsigned seed)
      : random(seed),
        run(problem, {.time_limit = 1e9}, {}),
        selection(run::model_of(run), presolve::find_candidates(run)),
        all(base::indices_below(selection.candidates.count())) {}

  [[nodiscard]] Index any_rank() { return all[random.below(all.size())]; }
  [[nodiscard]] bool holds(Index rank) const { return std::ranges::binary_search(set, rank); }
  [[nodiscard]] std::vector<Index> flipped(Index rank) const {
    std::vector<Index> other = set;
    if (std::erase(other, rank) == 0) other.insert(std::ranges::lower_bound(other, rank), rank);
    return other;
  }
  [[nodiscard]] std::vector<Index> items(const std::vector<Index>& ranks) const {
    return selection.candidates.solution(ranks).items;
  }

  RandomSource random;
  Run run;
  automatic::Selection selection;
  std::vector<Index> all;
  std::vector<Index> set;
};

TEST_CASE("a row's penalty is the augmented Lagrangian term of its multiplier and stiffness") {
  RandomSource random(1);
  kernels::RowPenalty penalty(2);
  CHECK(penalty.at(1) == 0);
  double multiplier = 2;
  for (int step = 0; step < 200; ++step) {
    const double stiffness = 0.1 + (5 * random.fraction());
    const double excess = (2 * random.fraction()) - 1.2;
    penalty.set_stiffness(stiffness);
    const double marginal = std::max(0.0, multiplier + (stiffness * excess));
    CHECK(penalty.at(excess) == doctest::Approx(marginal * marginal / (2 * stiffness)));
    penalty.update_multiplier(0.5, excess);
    multiplier = std::max(0.0, multiplier + (0.5 * stiffness * excess));
    CHECK(penalty.multiplier() == doctest::Approx(multiplier));
  }
}

// The least over the rows, as a share of the capacity.
double least_slack(const Walk& walk, const std::vector<double>& profile) {
  const presolve::Candidates& candidates = walk.selection.candidates;
  double least = HUGE_VAL;
  for (const presolve::BudgetRow& row : walk.selection.budgets.rows) {
    const presolve::BudgetRow tangent = automatic::tangent_row(candidates, row, profile);
    const double slack = (tangent.capacity - tangent.use(candidates, walk.set)) / row.capacity;
    CHECK(slack <= 1 - (row.use(candidates, walk.set) / row.capacity) + 1e-9);
    least = std::min(least, slack);
  }
  return least;
}

// Prices a move, and mostly makes it. Returns what that has added to the penalty.
double try_any_move(Walk& walk, automatic::BudgetPenalty& penalty) {
  const Index rank = walk.any_rank();
  const Index other = walk.any_rank();
  const auto entering = walk.holds(rank) ? std::nullopt : std::optional(rank);
  const std::vector<Index> leaving(walk.holds(other) ? 1 : 0, other);
  const double change = penalty.evaluate_move(entering, leaving);
  if (leaving.empty()) CHECK(change >= 0);
  if (walk.random.one_in(3)) return 0;
  penalty.make_move();
  if (entering) walk.set = walk.flipped(rank);
  if (!leaving.empty()) walk.set = walk.flipped(other);
  return change;
}

TEST_CASE("the budget penalty after many moves is that of the set that they lead to") {
  int charged = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const Instance instance = small_instance(seed, {.most_items = 20, .opaque = false});
    Walk walk(instance.problem, seed);
    const auto& rows = walk.selection.budgets.rows;
    if (rows.empty()) continue;
    automatic::BudgetPenalty penalty(walk.selection.candidates, rows,
                                     std::vector(rows.size(), 1.0));
    for (std::size_t left = walk.all.size(); left > 0; --left)
      walk.set = walk.flipped(walk.any_rank());
    const std::vector<double> profile = automatic::profile_of(walk.selection.candidates, walk.set);
    penalty.fix_thresholds(profile);
    // From the full set, a single move reaches any other.
    walk.set = walk.all;
    penalty.refresh(walk.set, 0.1, 1);
    automatic::BudgetPenalty at_full = penalty;
    double total = 0;
    for (int step = 0; step < 60; ++step) {
      const double change = try_any_move(walk, penalty);
      total += change;
      charged += change > 0 ? 1 : 0;
      std::vector<Index> absent = walk.all;
      std::erase_if(absent, [&](Index one) { return walk.holds(one); });
      REQUIRE(total == doctest::Approx(at_full.evaluate_move({}, absent)).epsilon(1e-9));
      const double slack = least_slack(walk, profile);
      if (std::abs(slack) > 1e-9) REQUIRE(penalty.fits() == (slack > 0));
    }
  }
  CHECK(charged > 500);
}

void check_rows(const Walk& walk, const automatic::IndependentSet& set) {
  const automatic::SystemModel& system = walk.selection.system;
  std::vector<std::vector<Index>> members(system.row_count());
  for (const Index rank : walk.set) {
    for (const Index row : system.rows_of(rank)) members[row].push_back(rank);
  }
  for (std::size_t row = 0; row < members.size(); ++row)
    REQUIRE(std::ranges::is_permutation(set.members_of(row), members[row]));
}

TEST_CASE("an independent set admits just what its system does") {
  int refused = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const Instance instance = small_system_instance(seed, {.items = {.most_items = 16}});
    Walk walk(instance.problem, seed);
    automatic::IndependentSet set(walk.selection.system);
    for (std::size_t step = 0; step < 6 * walk.all.size(); ++step) {
      const Index rank = walk.any_rank();
      const bool is_allowed =
          instance.problem.system->is_independent(walk.items(walk.flipped(rank)));
      REQUIRE(set.can_add(rank) == (is_allowed && !walk.holds(rank)));
      refused += is_allowed ? 0 : 1;
      if (!is_allowed) continue;
      walk.holds(rank) ? set.remove(rank) : set.add(rank);
      walk.set = walk.flipped(rank);
      REQUIRE(set.ranks() == walk.set);
      REQUIRE(set.size() == walk.set.size());
      check_rows(walk, set);
    }
  }
  CHECK(refused > 1000);
}

TEST_CASE("each marginal is the difference of two values of the reward") {
  int updated = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Instance instance = small_instance(seed);
    // Only coverage has marginals that are kept up to date.
    add_random_reward(instance, seed, seed % 2 == 0 ? RewardShape{{"coverage"}} : RewardShape{});
    const Reward& reward = *instance.problem.reward;
    Walk walk(instance.problem, seed);
    walk.selection.system.dualise_overlaps(instance.problem);
    automatic::Marginals marginals(reward, walk.selection.system);
    const double rounding = 1e-9 * reward.value(walk.items(walk.all));
    for (std::size_t step = 0; step < 3 * walk.all.size(); ++step) {
      const Index flipped = walk.any_rank();
      updated += marginals.flip(flipped) > 0 ? 1 : 0;
      walk.set = walk.flipped(flipped);
      const double value = reward.value(walk.items(walk.set));
      for (const Index rank : walk.all) {
        const double marginal = std::abs(reward.value(walk.items(walk.flipped(rank))) - value);
        REQUIRE(marginals.holds(rank) == walk.holds(rank));
        REQUIRE(std::abs(marginals.of(rank) - marginal) <= rounding);
      }
    }
  }
  CHECK(updated > 300);
}

}  // namespace
}  // namespace normpack::test
