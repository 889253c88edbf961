#include "mip/exact/milp.hpp"

#include <cmath>
#include <utility>

#include "mip/exact/exact.hpp"
#include "normpack/algorithm.hpp"
#include "presolve/selection/count_bound.hpp"
#include "run/memory.hpp"
#include "run/run_model.hpp"

namespace normpack::mip {
namespace {

// Beyond this, a solver's steps between two looks at the clock take too long to keep a time limit.
constexpr std::size_t most_terms = 2'000'000;
// In the model, the solver's copies and its work areas. Half of the limit is left for the search.
constexpr std::size_t bytes_per_term = 256;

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
    search_by_milp(run, *solver_);
  }

 private:
  std::shared_ptr<const MilpSolver> solver_;
  std::size_t terms_;
};

std::shared_ptr<Algorithm> make_milp(const Arguments& arguments) {
  arguments.accept_views();
  const Reward& reward = *arguments.problem().reward;
  if (!presolve::is_additive(reward) && reward.capability<SumOfTerms>() == nullptr) {
    arguments.refuse("it needs a reward that is a sum over the items, or has linear rows");
  }
  Run trial(arguments.problem(), {.time_limit = HUGE_VAL}, {});
  const std::size_t terms =
      Formulation(trial, {.most_terms = most_terms, .counts_only = true}).program().terms;
  if (terms > most_terms) {
    arguments.refuse(fmt::format(
        "its model would have {} coefficients, and the most is {}; use the algorithm auto", terms,
        most_terms));
  }
  return std::make_shared<Milp>(arguments.component<MilpSolver>("solver"), terms);
}

}  // namespace

double search_by_milp(Run& run, const MilpSolver& solver, const Neighbourhood* part) {
  Formulation formulation(run, {.most_terms = most_terms}, part);
  if (part != nullptr) run.offer(part->fixed);
  if (run.done() || formulation.program().obstacle) return run.upper_bound();
  if (part == nullptr && !run.problem().fleet && run::model_of(run).is_packing() &&
      formulation.relaxes_a_norm()) {
    presolve::bound_by_counts(run, presolve::find_candidates(run));
  }
  double bound = run.upper_bound();
  SystemMilp milp = formulation.release();
  milp.stop = run.stop();
  milp.gap = run.options().gap;
  milp.known_objective = run.reward() - formulation.offset();
  milp.on_solution = [&](auto columns) { run.offer(formulation.solution(columns)); };
  milp.on_bound = [&](double gain) {
    bound = std::min(bound, formulation.offset() + gain);
    if (part == nullptr) run.tighten_bound(bound);
  };
  milp.is_enough = [&] { return run.done() || (part != nullptr && run.closes_gap(bound)); };
  const SystemMilpAnswer answer = solve_system_milp(solver, std::move(milp));
  run.count("milp_solves", answer.solves);
  run.count("nodes", answer.nodes);
  if (answer.was_short_of_memory) run::note_memory(run, "the MILP solver went on in less");
  if (answer.cuts > 0) run.count("cover_rows", answer.cuts);
  if (answer.system_rows > 0) run.count("system_rows", answer.system_rows);
  return std::max(run.reward(), std::min(bound, formulation.offset() + answer.bound));
}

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
