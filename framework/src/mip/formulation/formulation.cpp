#include "mip/formulation/formulation.hpp"

#include <utility>

#include "base/indices.hpp"
#include "mip/formulation/choices.hpp"
#include "mip/formulation/norm_rows.hpp"
#include "mip/formulation/system_rows.hpp"
#include "mip/formulation/vector_cuts.hpp"
#include "normpack/errors.hpp"
#include "normpack/signed_rewards.hpp"
#include "presolve/fleet/symmetry.hpp"
#include "presolve/selection/candidates.hpp"
#include "run/run_model.hpp"

namespace normpack::mip {
namespace {

std::vector<FixedVector> vectors_with_norms(const Program& program) {
  std::vector<FixedVector> vectors;
  for (Index number = 0; number < program.model->vectors.size(); ++number) {
    if (program.model->sees(number)) vectors.emplace_back(program, number);
  }
  return vectors;
}

// Whether a budget or a term counts each machine that holds any job.
bool limits_open_machines(const model::Model& model) {
  const auto counts_all = [&](const model::VectorBudget& budget) {
    const model::Vector& vector = model.vectors[budget.vector];
    return vector.over == model::Vector::Over::used && vector.counts.empty() &&
           vector.item_parts.empty();
  };
  return std::ranges::any_of(model.budgets, counts_all) ||
         std::ranges::any_of(model.terms_as_budgets(), counts_all);
}

}  // namespace

bool can_fix(const model::Model& model, const Solution& fixed) {
  return !model.fault_in_form(fixed) && model.faults_in_grouping(fixed).empty() &&
         model.is_within_budgets(fixed);
}

Formulation::Formulation(Run& run, const ProgramOptions& options, const Neighbourhood* part)
    : run_(&run), program_{{}, options, &run::model_of(run)} {
  const model::Model& model = *program_.model;
  if (part != nullptr) fix(part->fixed);
  if (part == nullptr && add_rows_broken_from_the_start()) return;

  std::vector<FixedVector> vectors = vectors_with_norms(program_);
  if (part != nullptr) {
    list_choices(program_, part->free, vectors);
  } else {
    list_all_choices(program_, run, vectors);
  }
  if (run.stop().requested()) program_.obstruct("the problem", "the run was stopped");
  if (program_.obstacle) return;

  const bool earns = presolve::is_additive(*run.problem().reward) && !model.minimises();
  for (const auto& choice : program_.choices) program_.add_binary(earns ? choice.reward : 0);
  // An exact program keeps every solution, and a neighbourhood tells machines apart.
  if (run.problem().fleet && part == nullptr && !program_.is_exact()) break_symmetry();
  const Openings openings = add_openings();
  for (FixedVector& fixed : vectors) {
    for (LinearVector& vector : fixed.parts_raised_by(program_.choices)) {
      add_vector(program_, vector, openings);
      for (const auto& budget : vector.budgets) add_budget_rows(program_, vector, budget);
      vectors_.push_back(std::move(vector));
    }
  }
  if (!earns) add_objective();
  if (model.has_rows()) rules_.emplace(program_);
  if (program_.reserve(0, "the problem")) system_ = add_system_rows(program_);
}

void Formulation::add_objective() {
  if (!program_.model->minimises()) {
    reward_.emplace(program_);
    return;
  }
  objective_.emplace(program_, vectors_, -run_->reward());
  if (program_.model->reward_floor) add_floor_rows(program_);
}

void Formulation::fix(const Solution& fixed) {
  if (!can_fix(*program_.model, fixed)) {
    throw RunError("the fixed choices are infeasible: " + program_.model->faults(fixed, 1).front());
  }
  program_.fixed = fixed;
  if (!program_.model->minimises()) offset_ = signed_value(*run_->problem().reward, fixed.items);
}

// Each is 0 <= -1. Returns whether there are any.
bool Formulation::add_rows_broken_from_the_start() {
  for (const model::VectorBudget& budget : program_.model->budgets) {
    if (program_.model->is_packing() || program_.model->is_within(budget, {})) continue;
    program_.rows.push_back({.terms = {}, .upper = -1});
    program_.label("budget", {}, budget.name);
  }
  const Fleet* fleet = run_->problem().fleet.get();
  if (fleet != nullptr && program_.model->kept_open.size() > fleet->most_used) {
    program_.rows.push_back({.terms = {}, .upper = -1});
    program_.label("opening");
  }
  return !program_.rows.empty();
}

bool Formulation::relaxes_a_norm() const {
  return std::ranges::any_of(vectors_, [](const auto& vector) { return !vector.relaxed.empty(); });
}

std::set<Index> Formulation::open_machines(const Solution& chosen) const {
  std::set<Index> open(chosen.machines.begin(), chosen.machines.end());
  open.insert(program_.model->kept_open.begin(), program_.model->kept_open.end());
  return open;
}

// Any solution can be renumbered so that symmetric machines take their first jobs in order. The
// one after k others then holds none of the first k jobs.
void Formulation::break_symmetry() {
  const auto symmetric = presolve::symmetric_machines_in(*program_.model);
  for (Index column = 0, first = 0; column < program_.choices.size(); ++column) {
    const Index machine = program_.choices[column].machine;
    if (machine != program_.choices[first].machine) first = column;
    if (column - first < symmetric[machine].earlier) program_.columns[column].upper = 0;
  }
}

Openings Formulation::add_openings() {
  const Fleet* fleet = run_->problem().fleet.get();
  if (fleet == nullptr || program_.options.counts_only) return {};
  const std::set<Index> open = open_machines(program_.fixed);
  Openings openings;
  for (const presolve::Pair& choice : program_.choices) {
    if (!open.contains(choice.machine)) openings.try_emplace(choice.machine);
  }
  const bool can_bind = open.size() + openings.size() > fleet->most_used;
  if (!can_bind && !limits_open_machines(*program_.model)) return {};
  LinearModel::Row count{.terms = {}, .upper = static_cast<double>(fleet->most_used - open.size())};
  for (auto& [machine, column] : openings) {
    column = program_.add_binary();
    count.terms.push_back({column, 1});
    program_.label({}, "open", fleet->machines[machine].id);
  }
  for (Index column = 0; column < program_.choices.size(); ++column) {
    const auto opening = openings.find(program_.choices[column].machine);
    if (opening == openings.end()) continue;
    program_.rows.push_back({.terms = {{column, 1}, {opening->second, -1}}, .upper = 0});
  }
  if (can_bind) program_.rows.push_back(std::move(count));
  program_.label("opening");
  return openings;
}

Solution Formulation::solution(std::span<const Index> columns) const {
  Solution chosen = program_.fixed;
  const bool has_machines = run_->problem().fleet != nullptr;
  for (const Index column : columns) {
    chosen.items.push_back(program_.choices[column].item);
    if (has_machines) chosen.machines.push_back(program_.choices[column].machine);
  }
  return chosen;
}

bool Formulation::admits(std::span<const Index> columns) const {
  const Solution chosen = solution(columns);
  const Fleet* fleet = run_->problem().fleet.get();
  if (fleet != nullptr && fleet->most_used < fleet->machines.size() &&
      open_machines(chosen).size() > fleet->most_used) {
    return false;
  }
  run_->count("norm_calls");
  return program_.model->is_within_budgets(chosen);
}

std::optional<LinearModel::Row> Formulation::cut(std::span<const Index> columns) {
  for (const LinearVector& vector : vectors_) {
    if (auto row = cover_cut(vector, columns)) return row;
  }
  for (const LinearVector& vector : vectors_) {
    auto row = vector.is_binary ? std::nullopt : subgradient_cut(program_, vector, columns);
    if (!row) continue;
    // A point that comes back has slipped through the solver's tolerances.
    return cut_before_.emplace(columns.begin(), columns.end()).second ? row : std::nullopt;
  }
  return std::nullopt;
}

SideConstraints Formulation::rules(std::uint64_t work) const {
  if (!rules_ && !objective_) return {};
  return [this, work](std::span<const Index> columns) -> std::optional<LinearModel::Row> {
    if (auto row = rules_ ? rules_->clear_cut(columns) : std::nullopt) return row;
    run_->add_work(work);
    const Solution chosen = solution(columns);
    // A job taken twice is for the system to cut off.
    if (program_.model->fault_in_form(chosen)) return std::nullopt;
    if (auto row = rules_ ? rules_->cut(chosen, columns) : std::nullopt) return row;
    return program_.model->reward_floor ? floor_cut(program_, chosen) : std::nullopt;
  };
}

SystemMilp Formulation::release() {
  if (program_.obstacle) throw RunError("cannot formulate " + *program_.obstacle);
  using Columns = std::span<const Index>;
  SystemMilp milp{.model = std::exchange<LinearModel>(program_, {}),
                  .items = base::indices_below(program_.choices.size()),
                  .system = system_};
  for (const presolve::Pair& choice : program_.choices) milp.alternatives.push_back(choice.item);
  milp.admits = [this](Columns columns) { return admits(columns); };
  milp.cut = [this](Columns columns) { return cut(columns); };
  if (objective_) {
    milp.objective = [this](Columns columns) {
      return program_.model->objective(solution(columns));
    };
    milp.refine = [&rows = *objective_](Columns columns, std::span<const double> point) {
      return rows.cuts(columns, point);
    };
    if (run_->reward_step() > 0) milp.summands = {run_->reward_step()};
  }
  if (!reward_) return milp;
  const Reward* reward = run_->problem().reward.get();
  milp.objective = [this, reward](Columns columns) {
    return reward->value(solution(columns).items) - offset_;
  };
  milp.refine = [this](Columns columns, std::span<const double> point) {
    return reward_->tangent_cuts(solution(columns).items, point);
  };
  if (const auto* parts = reward->capability<RewardSummands>()) milp.summands = parts->summands();
  return milp;
}

}  // namespace normpack::mip
