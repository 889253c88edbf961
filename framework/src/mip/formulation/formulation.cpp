#include "mip/formulation/formulation.hpp"

#include <tuple>
#include <utility>

#include "base/indices.hpp"
#include "mip/formulation/norm_rows.hpp"
#include "mip/formulation/system_rows.hpp"
#include "normpack/errors.hpp"
#include "presolve/fleet/fastest.hpp"
#include "presolve/fleet/highest_load.hpp"
#include "presolve/fleet/symmetry.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::mip {

Formulation::Formulation(Run& run, const ProgramOptions& options, const Neighbourhood* part)
    : run_(&run), program_{{}, options, &presolve::packing_of(run)} {
  if (part != nullptr) {
    list_choices(*part);
  } else {
    list_all_choices();
  }
  if (run.stop().requested()) program_.obstruct("the problem", "the run was stopped");
  if (program_.obstacle) return;

  const bool is_additive = presolve::is_additive(*run.problem().reward);
  for (const auto& choice : program_.choices) program_.add_binary(is_additive ? choice.reward : 0);
  // An exact program keeps every solution, and a neighbourhood tells machines apart.
  if (run.problem().fleet && part == nullptr && !program_.is_exact()) break_symmetry();
  vector_ = add_vector(program_, run, program_.model->vectors.front(), add_openings());
  for (const auto& budget : program_.model->budgets) add_budget_rows(program_, vector_, budget);
  if (!is_additive) reward_.emplace(program_);
  if (program_.reserve(0, "the problem")) system_ = add_system_rows(program_);
}

void Formulation::list_all_choices() {
  if (const Fleet* fleet = run_->problem().fleet.get()) {
    const std::size_t pairs = program_.model->vectors.front().sizes.size() *
                              (fleet->takes_any_job ? presolve::most_in_use(*fleet) : 1);
    program_.reserve(pairs * (fleet->most_used < fleet->machines.size() ? 4 : 3), "the problem");
    if (!program_.obstacle) program_.choices = presolve::find_pairs(*run_).all;
    return;
  }
  const presolve::Candidates candidates = presolve::find_candidates(*run_);
  for (Index rank = 0; rank < candidates.count(); ++rank) {
    const Index item = candidates.items[rank];
    program_.choices.push_back(
        {item, item, 0, item, candidates.sizes[rank], candidates.rewards[rank]});
  }
}

// Presolves as for the whole model, but lists no pair outside the neighbourhood.
void Formulation::list_choices(const Neighbourhood& part) {
  const Problem& problem = run_->problem();
  const Fleet* fleet = problem.fleet.get();
  const model::Vector& vector = program_.model->vectors.front();
  if (const auto faults = program_.model->faults(part.fixed, 1); !faults.empty()) {
    throw RunError("the fixed choices are infeasible: " + faults.front());
  }
  program_.fixed = part.fixed;
  offset_ = problem.reward->value(part.fixed.items);

  const auto job_of = [&](Index item) { return fleet != nullptr ? fleet->job_of(item) : item; };
  std::vector<bool> is_served(fleet != nullptr ? fleet->job_ids.size() : vector.sizes.size());
  for (const Index item : part.fixed.items) is_served[job_of(item)] = true;
  const double highest = presolve::highest_equal_load(*run_, 1);
  std::vector<presolve::Pair>& choices = program_.choices;
  for (std::size_t k = 0; k < part.free.items.size(); ++k) {
    const Index item = part.free.items[k];
    presolve::Pair choice{item, job_of(item), 0, item, vector.sizes[item]};
    double entry = choice.size;
    if (fleet != nullptr) {
      choice.machine = part.free.machines[k];
      if (!fleet->takes_any_job) choice.position = fleet->options[item].position;
      entry /= vector.capacity(*fleet, choice.machine);
    }
    choice.reward = problem.reward->value({&item, 1});
    if (!is_served[choice.job] && choice.reward > 0 && entry <= highest) choices.push_back(choice);
  }
  const auto order = [](const presolve::Pair& c) { return std::tuple(c.machine, -c.size, c.item); };
  std::ranges::sort(choices, {}, order);
  choices.erase(std::ranges::unique(choices, {}, order).begin(), choices.end());
  if (fleet != nullptr) program_.reserve(4 * choices.size(), "the problem");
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
  const std::set<Index> open(program_.fixed.machines.begin(), program_.fixed.machines.end());
  Openings openings;
  for (const presolve::Pair& choice : program_.choices) {
    if (!open.contains(choice.machine)) openings.try_emplace(choice.machine);
  }
  if (open.size() + openings.size() <= fleet->most_used) return {};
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
  program_.rows.push_back(std::move(count));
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
  const std::set<Index> used(chosen.machines.begin(), chosen.machines.end());
  return (used.empty() || used.size() <= run_->problem().fleet->most_used) &&
         run_->admits(program_.model->entries(0, chosen));
}

// An extended cover, for a selection. The shortest prefix that breaks a budget is a minimal cover:
// without any other of its k items it is entrywise smaller than without the last. Larger items join
// the row for as long as its k smallest still break a budget, for then any k do.
LinearModel::Row Formulation::cover_cut(std::span<const Index> columns) const {
  const std::size_t most = first_to_fail(
      columns.size() - 1, [&](std::size_t fewer) { return admits(columns.first(fewer + 1)); });
  const std::span<const Index> cover = columns.first(most + 1);
  const auto extended = [&](std::size_t end) {
    std::vector<Index> all = base::indices_below(end);
    all.insert(all.end(), std::ranges::lower_bound(cover, end), cover.end());
    return all;
  };
  const std::size_t end = first_to_fail(program_.choices.size(), [&](std::size_t last) {
    const std::vector<Index> lifted = extended(last + 1);
    return !admits(std::span(lifted).last(cover.size()));
  });
  LinearModel::Row row{.terms = {}, .upper = static_cast<double>(most)};
  for (const Index column : extended(end)) row.terms.push_back({column, 1});
  return row;
}

SystemMilp Formulation::release() {
  if (program_.obstacle) throw RunError("cannot formulate " + *program_.obstacle);
  using Columns = std::span<const Index>;
  SystemMilp milp{.model = std::exchange<LinearModel>(program_, {}),
                  .items = base::indices_below(program_.choices.size()),
                  .system = system_};
  for (const presolve::Pair& choice : program_.choices) milp.alternatives.push_back(choice.item);
  milp.admits = [this](Columns columns) { return admits(columns); };
  milp.cut = [this](Columns columns) -> std::optional<LinearModel::Row> {
    if (!run_->problem().fleet) return cover_cut(columns);
    std::optional<LinearModel::Row> row = subgradient_cut(program_, vector_, columns);
    // A point that comes back has slipped through the solver's tolerances.
    if (row && !cut_before_.emplace(columns.begin(), columns.end()).second) row.reset();
    return row;
  };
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
