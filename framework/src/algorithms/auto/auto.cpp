#include "algorithms/auto/auto.hpp"

#include <algorithm>
#include <memory>
#include <optional>

#include "algorithms/auto/fleet/fleet_auto.hpp"
#include "algorithms/auto/heuristics/oracle_moves.hpp"
#include "algorithms/auto/heuristics/tangent_rows.hpp"
#include "algorithms/auto/profile/profile_search.hpp"
#include "algorithms/auto/submodular/additive_steps.hpp"
#include "algorithms/auto/submodular/submodular_fleet.hpp"
#include "algorithms/auto/submodular/tabu_search.hpp"
#include "algorithms/auto/system/system_prices.hpp"
#include "model/indices.hpp"
#include "normpack/toolkit/linear_knapsack.hpp"
#include "run/time_left.hpp"
#include "selection/budget_rows.hpp"
#include "selection/candidates.hpp"
#include "selection/count_bound.hpp"
#include "team/team_algorithm.hpp"

namespace normpack {
namespace {

// About what a thread's search needs beside its tree.
constexpr std::size_t bytes_per_item = 400;

void solve_one_row(Run& run, const Candidates& candidates, const BudgetRow& row,
                   std::uint64_t most_work) {
  const auto accept = [&](const KnapsackAnswer& answer) {
    run.offer(candidates.solution(answer.items));
    run.tighten_bound(answer.upper_bound);
  };
  KnapsackOptions options;
  options.on_progress = accept;
  options.most_states =
      std::min(most_work, run.work_left()) / (10 * std::max<std::size_t>(candidates.count(), 1));
  accept(solve_linear_knapsack({.rewards = candidates.rewards,
                                .weights = row.costs,
                                .capacity = row.capacity,
                                .epsilon = run.options().gap,
                                .stop = run.stop()},
                               options));
}

// A norm that shows only its yes/no test gets two searches in turn: one on estimates of the norm
// for solutions, and one on what is certain for the bound.
void search_profiles(Run& run, const BudgetRows& budgets, const SystemModel& system,
                     const MwisOracle* oracle, const Region& region, std::uint64_t most_work,
                     Teammate* teammate) {
  const Candidates& candidates = system.candidates();
  ProfileSearch certain(run, budgets, system, oracle, region, CutKind::valid, teammate);
  std::optional<ProfileSearch> estimated;
  if (!std::ranges::all_of(budgets.unmodelled,
                           [](const NormLimit& part) { return has_tight_cuts(*part.norm); })) {
    estimated.emplace(run, budgets, system, oracle, region, CutKind::estimated, teammate);
  }

  std::uint64_t swap_work = 0;
  std::uint64_t counted = 0;
  double swapped_reward = 0;
  while (!certain.finished() && !run.done()) {
    const std::uint64_t search_work = certain.work() + (estimated ? estimated->work() : 0);
    if (search_work + swap_work > most_work) return;
    if (system.restricts_nothing() && !budgets.unmodelled.empty() &&
        is_additive(*run.problem().reward) && run.reward() > swapped_reward &&
        4 * swap_work <= search_work) {
      swap_work += improve_by_swaps(run, candidates, 100'000 + (search_work / 4));
      swapped_reward = run.reward();
    } else if (estimated && !estimated->finished() && estimated->work() < 3 * certain.work()) {
      estimated->step();
    } else {
      certain.step();
      run.tighten_bound(certain.bound());
    }
    const std::uint64_t total = certain.work() + (estimated ? estimated->work() : 0) + swap_work;
    run.add_work(total - counted);
    counted = total;
  }
}

// Pricing a yes/no system takes many slow passes, so the budgets alone give the first bound.
void bound_without_system(Run& run, std::uint64_t most_work) {
  Problem knapsack = run.problem();
  knapsack.system.reset();
  Run relaxed(run, knapsack, run.options());
  const std::uint64_t enough_work = 10'000 * knapsack.sizes.size();
  solve_automatically(relaxed, std::min(most_work, enough_work));
  run.tighten_bound(relaxed.upper_bound());
}

void start_submodular(Run& run, const BudgetRows& budgets, SystemModel& system,
                      std::uint64_t most_work) {
  const Candidates& candidates = system.candidates();
  if (run.done()) return;
  TabuPlan plan{.rows = budgets.rows,
                .prices = {},
                .profile = std::vector<double>(candidates.count()),
                .start = {},
                .seed = run.options().seed};
  run.add_work(search_with_tabu(run, system, plan));
  if (run.done()) return;
  system.price_overlaps(run.problem());
  if (system.overlaps() == nullptr) {
    bound_by_gains(run, most_work);
    return;
  }
  // The first exchanges gain most, and the first bound is slow to come.
  plan.start = candidates.ranks(run.best());
  plan.profile = profile_of(candidates, plan.start);
  plan.work = 300 * candidates.count();
  run.add_work(search_with_tabu(run, system, plan));
}

void tighten(Run& run, const MwisOracle* oracle, std::uint64_t most_work, Teammate* teammate) {
  if (must_drop_everything(run)) return;
  run.add_work(200 * run.problem().sizes.size());
  const std::size_t bytes = bytes_per_item * run.problem().sizes.size();
  if (run.problem().fleet && is_additive(*run.problem().reward)) {
    tighten_fleet(run, most_work, teammate);
    return;
  }
  if (run.problem().fleet) {
    share_work(run, teammate, {.bytes = 2 * bytes},
               [&](Run& own, Teammate* each) { tighten_submodular_fleet(own, most_work, each); });
    return;
  }
  const Candidates candidates = find_candidates(run);
  if (must_drop_everything(run)) return;
  const BudgetRows budgets = budget_rows(run.problem().budgets, candidates);
  SystemModel system(run.problem(), candidates);
  if (must_drop_everything(run)) return;
  if (!is_additive(*run.problem().reward)) {
    start_submodular(run, budgets, system, most_work);
  } else if (system.restricts_nothing()) {
    if (budgets.unmodelled.empty() && budgets.rows.size() == 1 && !budgets.rows[0].is_ordered()) {
      solve_one_row(run, candidates, budgets.rows[0], most_work);
      if (run.done()) return;
    }
    offer_repaired(run, candidates, indices_below(candidates.count()));
  } else {
    SystemHeuristic(run, system, oracle).start();
    if (system.has_yes_no_part() && !run.done()) bound_without_system(run, most_work);
  }
  if (run.done()) return;
  Region region(bound_by_counts(run, candidates));
  if (!system.restricts_nothing()) limit_counts(system, region, run.stop());
  share_work(run, teammate, {.bytes = bytes}, [&](Run& own, Teammate* each) {
    search_profiles(own, budgets, system, oracle, region, most_work, each);
  });
}

class Automatic : public TeamAlgorithm {
 public:
  explicit Automatic(const Arguments& arguments) {
    constexpr double most_oracle_work = 5e8;
    if (arguments.problem().system || arguments.has("mwis")) {
      oracle_ = arguments.quick_oracle<MwisOracle>("mwis", most_oracle_work);
    }
  }

 private:
  void solve_with(Run& run, Teammate* teammate) const override {
    tighten(run, oracle_.get(), unlimited_work, teammate);
  }

  std::shared_ptr<const MwisOracle> oracle_;
};

}  // namespace

void solve_automatically(Run& run, std::uint64_t most_work) {
  tighten(run, nullptr, most_work, nullptr);
}

void add_auto(Registry& registry) {
  registry.add<Algorithm>(
      {.name = "auto",
       .help = "a first solution at once, then solution and bound tightened until the gap closes",
       .parameters = {Parameter::slot("mwis", MwisOracle::kind,
                                      "under a system, gives the sets that the search starts from; "
                                      "by default the best that is quick")},
       .guarantee = "the gap that it certifies",
       .priority = 100,
       .scope = Scope::both,
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<Automatic>(arguments); });
}

}  // namespace normpack
