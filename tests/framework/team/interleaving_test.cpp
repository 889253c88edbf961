// Teammates on two ranks take their steps in a seeded order, so every interleaving can be repeated.
#include <doctest/doctest.h>

#include <array>
#include <deque>
#include <functional>

#include "algorithms/auto/fleet/bound/fleet_tree.hpp"
#include "algorithms/auto/profile/profile_search.hpp"
#include "selection/count_bound.hpp"
#include "support/dice.hpp"
#include "support/systems.hpp"
#include "team/board.hpp"

namespace normpack::test {
namespace {

const SolverOptions to_the_end{.time_limit = 1e9, .gap = 0};
const InstanceShape modelled{
    .most_items = 12, .families = {"top", "ordered", "lp"}, .opaque = false};

class TwoRanks {
 public:
  explicit TwoRanks(const Problem& problem)
      : run_(problem, to_the_end, {}), other_run_(problem, to_the_end, {}) {
    for (Board* board : {&board_, &board_, &other_board_, &other_board_}) {
      teammates.emplace_back(*board, to_the_end, std::nullopt, TeamPace{{}, {}, {}});
    }
  }

  // `step` moves one teammate, and says whether it has seen the tree finished.
  void search(unsigned seed, double optimum, const std::function<bool(std::size_t)>& step) {
    Dice dice(seed);
    for (int turns = 0; turns < 1'000'000; ++turns) {
      if (!dice.one_in(3)) {
        trade();
      } else if (step(dice.below(teammates.size()))) {
        trade_twice();
        check_promises(run_.problem(), run_.result(std::nullopt), optimum);
        CHECK(run_.result(std::nullopt).status == Status::optimal);
        return;
      }
      if (run_.upper_bound() < optimum * (1 - 1e-15)) FAIL("the bound is below the optimum");
    }
    FAIL("the search does not end");
  }

  std::deque<Teammate> teammates;
  std::size_t nodes_sent_up = 0;
  std::size_t nodes_sent_down = 0;

 private:
  // The news arrives one trade late, and the teammates work on meanwhile.
  void trade() {
    if (!on_the_way_.empty()) {
      other_board_.hear(unpack_news(std::exchange(on_the_way_, "")));
      return;
    }
    RankReport heard = unpack_report(pack_message({0, other_board_.report_upwards(0)}));
    for (const TreeReport& tree : heard.report.trees) nodes_sent_up += tree.given ? 1 : 0;
    const News news = board_.trade({.is_rank = true, .number = 1}, std::move(heard.report));
    for (const TreeNews& tree : news.trees) nodes_sent_down += tree.node ? 1 : 0;
    on_the_way_ = pack_message(news);
  }
  void trade_twice() {
    trade();
    trade();
  }

  Run run_;
  Run other_run_;
  Board board_{run_};
  Board other_board_{other_run_, {.rank = 1, .rank_count = 2}};
  std::string on_the_way_;
};

TEST_CASE("a shared tree of profiles keeps a true bound at every step, and finds the optimum") {
  std::array<std::size_t, 2> sent{};
  for (unsigned seed = 0; seed < 2000; ++seed) {
    InstanceShape shape = modelled;
    shape.opaque = seed % 3 == 0;
    const Instance instance =
        seed % 2 == 0 ? small_instance(seed, shape) : small_system_instance(seed, {.items = shape});
    INFO("seed ", seed, ": ", instance.description);
    const Problem& problem = instance.problem;
    Run setup(problem, to_the_end, {});
    const Candidates candidates = find_candidates(setup);
    if (candidates.count() == 0) continue;
    const BudgetRows budgets = budget_rows(problem.budgets, candidates);
    const SystemModel system(problem, candidates);
    const Region region(bound_by_counts(setup, candidates));

    TwoRanks team(problem);
    std::deque<ProfileSearch> searches;
    for (Teammate& each : team.teammates) {
      searches.emplace_back(each.run(), budgets, system, nullptr, region, CutKind::valid, &each);
    }
    team.search(seed, brute_force_optimum(problem), [&](std::size_t number) {
      searches[number].step();
      team.teammates[number].run().tighten_bound(searches[number].bound());
      return searches[number].finished();
    });
    sent = {sent[0] + team.nodes_sent_up, sent[1] + team.nodes_sent_down};
  }
  CHECK(sent[0] > 50);
  CHECK(sent[1] > 50);
}

TEST_CASE("so does a shared tree on machines") {
  std::array<std::size_t, 2> sent{};
  for (unsigned seed = 0; seed < 400; ++seed) {
    const Instance instance = small_fleet_instance(seed, {.most_jobs = 5, .norms = modelled});
    INFO("seed ", seed, ": ", instance.description);
    Run setup(instance.problem, to_the_end, {});
    const FleetModel model(setup);
    if (model.offer_count() == 0) continue;
    const LoadRows rows(setup, model);
    const PricedFleet fleet(model, rows.rows());

    TwoRanks team(instance.problem);
    std::deque<FleetTree> trees;
    for (Teammate& each : team.teammates) {
      trees.emplace_back(each.run(), fleet, first_prices(fleet, 1), &each);
    }
    team.search(seed, brute_force_optimum(instance.problem), [&](std::size_t number) {
      trees[number].step([](const auto&...) {});
      if (number % 2 == 0) trees[number].step_aside();
      team.teammates[number].run().tighten_bound(trees[number].bound());
      return trees[number].finished();
    });
    sent = {sent[0] + team.nodes_sent_up, sent[1] + team.nodes_sent_down};
  }
  CHECK(sent[0] > 50);
  CHECK(sent[1] > 50);
}

}  // namespace
}  // namespace normpack::test
