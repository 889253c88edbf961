#include "auto/auto.hpp"

#include <algorithm>
#include <memory>
#include <optional>

#include "auto/fleet/fleet_auto.hpp"
#include "auto/heuristics/oracle_moves.hpp"
#include "auto/heuristics/tangent_rows.hpp"
#include "auto/profile/profile_search.hpp"
#include "auto/submodular/additive_steps.hpp"
#include "auto/submodular/submodular_fleet.hpp"
#include "auto/submodular/tabu_search.hpp"
#include "auto/system/system_multipliers.hpp"
#include "base/indices.hpp"
#include "normpack/toolkit/linear_knapsack.hpp"
#include "parallel/parallel_algorithm.hpp"
#include "presolve/selection/budget_rows.hpp"
#include "presolve/selection/candidates.hpp"
#include "presolve/selection/count_bound.hpp"
#include "run/time_left.hpp"

namespace normpack::automatic {
namespace {

// About what a thread's search needs beside its tree.
constexpr std::size_t bytes_per_item = 400;

void solve_one_row(Run& run, const presolve::Candidates& candidates, const presolve::BudgetRow& row,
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
void search_profiles(parallel::Worker& worker, const presolve::BudgetRows& budgets,
                     const SystemModel& system, const MwisOracle* oracle, const Region& region,
                     std::uint64_t most_work) {
  Run& run = worker.run();
  const presolve::Candidates& candidates = system.candidates();
  ProfileSearch certain(worker, budgets, system, oracle, region, CutKind::valid);
  std::optional<ProfileSearch> estimated;
  if (!std::ranges::all_of(budgets.unmodelled, [](const presolve::NormLimit& part) {
        return has_tight_cuts(*part.norm);
      })) {
    estimated.emplace(worker, budgets, system, oracle, region, CutKind::estimated);
  }

  std::uint64_t swap_work = 0;
  std::uint64_t counted = 0;
  double swapped_reward = 0;
  while (!certain.finished() && !run.done()) {
    const std::uint64_t search_work = certain.work() + (estimated ? estimated->work() : 0);
    if (search_work + swap_work > most_work) return;
    if (system.restricts_nothing() && !budgets.unmodelled.empty() &&
        presolve::is_additive(*run.problem().reward) && run.reward() > swapped_reward &&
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

void start_submodular(Run& run, const presolve::BudgetRows& budgets, SystemModel& system,
                      std::uint64_t most_work) {
  const presolve::Candidates& candidates = system.candidates();
  if (run.done()) return;
  TabuPlan plan{.rows = budgets.rows,
                .multipliers = {},
                .profile = std::vector<double>(candidates.count()),
                .start = {},
                .seed = run.options().seed};
  run.add_work(search_with_tabu(run, system, plan));
  if (run.done()) return;
  system.dualise_overlaps(run.problem());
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

void tighten(parallel::Worker& worker, const MwisOracle* oracle, std::uint64_t most_work) {
  Run& run = worker.run();
  if (run::should_abort(run)) return;
  run.add_work(200 * run.problem().sizes.size());
  const std::size_t bytes = bytes_per_item * run.problem().sizes.size();
  if (run.problem().fleet && presolve::is_additive(*run.problem().reward)) {
    tighten_fleet(worker, most_work);
    return;
  }
  if (run.problem().fleet) {
    worker.with_helpers({.bytes = 2 * bytes},
                        [&](parallel::Worker& each) { tighten_submodular_fleet(each, most_work); });
    return;
  }
  const presolve::Candidates candidates = presolve::find_candidates(run);
  if (run::should_abort(run)) return;
  const presolve::BudgetRows budgets =
      presolve::budget_rows(presolve::packing_of(run).budgets, candidates);
  SystemModel system(run.problem(), candidates);
  if (run::should_abort(run)) return;
  if (!presolve::is_additive(*run.problem().reward)) {
    start_submodular(run, budgets, system, most_work);
  } else if (system.restricts_nothing()) {
    if (budgets.unmodelled.empty() && budgets.rows.size() == 1 && !budgets.rows[0].is_ordered()) {
      solve_one_row(run, candidates, budgets.rows[0], most_work);
      if (run.done()) return;
    }
    offer_repaired(run, candidates, base::indices_below(candidates.count()));
  } else {
    SystemHeuristic(run, system, oracle).start();
    if (system.has_yes_no_part() && !run.done()) bound_without_system(run, most_work);
  }
  if (run.done()) return;
  Region region(presolve::bound_by_counts(run, candidates));
  if (!system.restricts_nothing()) limit_counts(system, region, run.stop());
  worker.with_helpers({.bytes = bytes}, [&](parallel::Worker& each) {
    search_profiles(each, budgets, system, oracle, region, most_work);
  });
}

class Automatic : public parallel::ParallelAlgorithm {
 public:
  explicit Automatic(const Arguments& arguments) {
    constexpr double most_oracle_work = 5e8;
    if (arguments.problem().system || arguments.has("mwis")) {
      oracle_ = arguments.quick_oracle<MwisOracle>("mwis", most_oracle_work);
    }
  }

 private:
  void solve_as(parallel::Worker& worker) const override {
    tighten(worker, oracle_.get(), unlimited_work);
  }

  std::shared_ptr<const MwisOracle> oracle_;
};

}  // namespace

void solve_automatically(Run& run, std::uint64_t most_work) {
  parallel::Worker serial(run);
  tighten(serial, nullptr, most_work);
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

}  // namespace normpack::automatic
