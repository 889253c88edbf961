#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "base/indices.hpp"
#include "mip/exact/exact.hpp"
#include "mip/exact/fleet_milp.hpp"
#include "mip/exact/milp_model.hpp"
#include "mip/exact/pair_system.hpp"
#include "mip/exact/term_model.hpp"
#include "normpack/algorithm.hpp"
#include "normpack/toolkit/system_milp.hpp"
#include "presolve/selection/count_bound.hpp"
#include "run/memory.hpp"

namespace normpack::mip {
namespace {

// Beyond this, a solver's steps between two looks at the clock take too long to keep a time limit.
constexpr std::size_t most_terms = 2'000'000;
// In the model, the solver's copies and its work areas. Half of the limit is left for the search.
constexpr std::size_t bytes_per_term = 256;

using Columns = std::span<const Index>;

// `choices` turns a set of columns into a solution.
template <class Choices>
void search_model(Run& run, const MilpSolver& solver, const Choices& choices, SystemMilp milp) {
  const Reward& reward = *run.problem().reward;
  std::optional<TermModel> terms;
  if (!presolve::is_additive(reward)) {
    const std::vector<Index> items = choices.solution(base::indices_below(milp.items.size())).items;
    const TermModel& rows = terms.emplace(run.problem(), items, milp.model);
    milp.objective = [&](Columns columns) { return reward.value(choices.solution(columns).items); };
    milp.refine = [&](Columns columns, std::span<const double> point) {
      return rows.tangents_against(choices.solution(columns).items, point);
    };
    if (const auto* parts = reward.capability<RewardSummands>()) milp.summands = parts->summands();
  }
  milp.stop = run.stop();
  milp.gap = run.options().gap;
  milp.known_objective = run.reward();
  milp.on_solution = [&](Columns columns) { run.offer(choices.solution(columns)); };
  milp.on_bound = [&](double bound) { run.tighten_bound(bound); };
  milp.is_enough = [&] { return run.done(); };
  const SystemMilpAnswer answer = solve_system_milp(solver, std::move(milp));
  run.count("milp_solves", answer.solves);
  run.count("nodes", answer.nodes);
  if (answer.was_short_of_memory) run::note_memory(run, "the MILP solver went on in less");
  if (answer.cuts > 0) run.count("cover_rows", answer.cuts);
  if (answer.system_rows > 0) run.count("system_rows", answer.system_rows);
}

// Some norms have no rows, and tolerances loosen the others, so cover rows complete the model.
void select_by_milp(Run& run, const MilpSolver& solver) {
  const presolve::Candidates candidates = presolve::find_candidates(run);
  if (run.done()) return;
  const presolve::BudgetRows rows = milp_rows(run, presolve::packing_of(run).budgets, candidates);
  if (!rows.unmodelled.empty()) presolve::bound_by_counts(run, candidates);

  LinearModel model = additive_objective(candidates.rewards);
  if (!rows.rows.empty()) add_budget_rows(model, rows.rows, candidates, candidates.sizes.front());
  search_model(run, solver, candidates,
               {.model = std::move(model),
                .items = candidates.items,
                .system = run.problem().system,
                .admits = [&](Columns ranks) { return run.admits(candidates.entries(ranks)); },
                .cut = [&](Columns ranks) { return cover_row(run, candidates, ranks); }});
}

void assign_by_milp(Run& run, const MilpSolver& solver) {
  const presolve::Pairs pairs = presolve::find_pairs(run);
  if (run.done()) return;
  std::vector<double> rewards(pairs.all.size());
  std::vector<Index> items(pairs.all.size());
  std::ranges::transform(pairs.all, rewards.begin(), &presolve::Pair::reward);
  std::ranges::transform(pairs.all, items.begin(), &presolve::Pair::item);

  LinearModel model = additive_objective(rewards);
  FleetMilp rules(run, pairs, model);
  search_model(run, solver, pairs,
               {.model = std::move(model),
                .items = base::indices_below(pairs.all.size()),
                .system = pair_system(*run.problem().fleet, pairs),
                .alternatives = std::move(items),
                .admits = [&](Columns numbers) { return rules.admits(numbers); },
                .cut = [&](Columns numbers) { return rules.tangent_row(numbers); }});
}

std::size_t count_selection_terms(const Problem& problem) {
  Run trial(problem, {}, {});
  const presolve::Candidates candidates = presolve::find_candidates(trial);
  return count_terms(milp_rows(trial, presolve::packing_of(trial).budgets, candidates).rows,
                     candidates);
}

class Milp final : public Algorithm {
 public:
  Milp(std::shared_ptr<const MilpSolver> solver, std::size_t terms)
      : solver_(std::move(solver)), terms_(terms) {}

  [[nodiscard]] std::optional<Factor> factor() const override { return Factor{}; }
  void solve(Run& run) const override {
    if (terms_ * bytes_per_term > run.stop().memory_limit / 2) {
      run::note_memory(run, "the model was not built; the algorithm auto needs less");
      return;
    }
    (run.problem().fleet ? assign_by_milp : select_by_milp)(run, *solver_);
  }

 private:
  std::shared_ptr<const MilpSolver> solver_;
  std::size_t terms_;
};

std::shared_ptr<Algorithm> make_milp(const Arguments& arguments) {
  const Problem& problem = arguments.problem();
  const bool needs_terms = !presolve::is_additive(*problem.reward);
  if (needs_terms && problem.reward->capability<SumOfTerms>() == nullptr) {
    arguments.refuse("it needs a reward that is a sum over the items, or has linear rows");
  }
  const std::size_t terms =
      (needs_terms ? count_reward_terms(problem) : 0) +
      (problem.fleet ? count_fleet_terms(problem) : count_selection_terms(problem));
  if (terms > most_terms) {
    arguments.refuse(fmt::format(
        "its model would have {} coefficients, and the most is {}; use the algorithm auto", terms,
        most_terms));
  }
  return std::make_shared<Milp>(arguments.component<MilpSolver>("solver"), terms);
}

}  // namespace

void add_milp(Registry& registry) {
  registry.add<Algorithm>(
      {.name = "milp",
       .help = "Solves a mixed-integer model, adding rows as needed for norms and systems that "
               "list none.",
       .parameters = {Parameter::slot("solver", MilpSolver::kind, "solves the model")},
       .guarantee = "exact",
       .scope = Scope::both,
       .thread_safe = true},
      make_milp);
}

}  // namespace normpack::mip
