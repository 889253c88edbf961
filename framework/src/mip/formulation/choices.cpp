#include "mip/formulation/choices.hpp"

#include <tuple>

#include "mip/formulation/rule_rows.hpp"
#include "normpack/signed_rewards.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/fleet/fastest.hpp"
#include "presolve/fleet/symmetry.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::mip {
namespace {

presolve::Pair pair_of(const Problem& problem, Index item, Index machine, double reward) {
  presolve::Pair pair{item, item, machine, item, problem.sizes[item], reward};
  if (problem.fleet && !problem.fleet->takes_any_job) {
    pair.job = problem.fleet->options[item].job;
    pair.position = problem.fleet->options[item].position;
  }
  return pair;
}

void add_if_free(Program& program, const presolve::Pair& choice, std::span<FixedVector> vectors) {
  const Problem& problem = *program.model->problem;
  const auto& system =
      problem.fleet ? problem.fleet->machines[choice.machine].system : problem.system;
  if (std::ranges::all_of(vectors, [&](auto& vector) { return vector.has_room_for(choice); }) &&
      (!system || system->is_independent({&choice.position, 1}))) {
    program.choices.push_back(choice);
  }
}

void sort_choices(std::vector<presolve::Pair>& choices) {
  const auto order = [](const presolve::Pair& c) { return std::tuple(c.machine, -c.size, c.item); };
  std::ranges::sort(choices, {}, order);
  choices.erase(std::ranges::unique(choices, {}, order).begin(), choices.end());
}

void list_packing_choices(Program& program, Run& run) {
  if (const Fleet* fleet = run.problem().fleet.get()) {
    const std::size_t pairs =
        run.problem().sizes.size() * (fleet->takes_any_job ? presolve::most_in_use(*fleet) : 1);
    program.reserve(pairs * terms_per_choice(*program.model), "the problem");
    if (!program.obstacle) program.choices = presolve::find_pairs(run).all;
    return;
  }
  const presolve::Candidates candidates = presolve::find_candidates(run);
  for (Index rank = 0; rank < candidates.count(); ++rank) {
    program.choices.push_back(
        pair_of(run.problem(), candidates.items[rank], 0, candidates.rewards[rank]));
  }
}

// Where an item may go, unless it is an option: no more symmetric machines than can be in use.
std::vector<Index> places_of_items(const model::Model& model) {
  const Fleet* fleet = model.problem->fleet.get();
  if (fleet == nullptr || !fleet->takes_any_job) return {0};
  const auto symmetric = presolve::symmetric_machines_in(model);
  std::vector<Index> machines;
  for (Index i = 0; i < symmetric.size(); ++i) {
    if (symmetric[i].earlier < presolve::most_in_use(*fleet)) machines.push_back(i);
  }
  return machines;
}

bool wants_reward(const model::Model& model, double reward) {
  return reward > 0 && (!model.minimises() || model.reward_floor);
}

void bound_by_best_choices(const Program& program, Run& run) {
  const Problem& problem = run.problem();
  std::vector<double> best(problem.fleet ? problem.fleet->job_ids.size() : problem.sizes.size());
  for (const presolve::Pair& choice : program.choices) {
    best[choice.job] = std::max(best[choice.job], choice.reward);
  }
  CompensatedSum total;
  for (const double reward : best) total.add(reward);
  run.tighten_bound(total.value());
}

}  // namespace

std::size_t terms_per_choice(const model::Model& model) {
  const Fleet* fleet = model.problem->fleet.get();
  const std::size_t views = model.vectors.size() - 1;
  if (fleet == nullptr) return views;
  return (fleet->most_used < fleet->machines.size() ? 4 : 3) + views;
}

void list_all_choices(Program& program, Run& run, std::span<FixedVector> vectors) {
  if (program.model->is_packing()) {
    list_packing_choices(program, run);
    return;
  }
  const Problem& problem = run.problem();
  const std::vector<Index> places = places_of_items(*program.model);
  program.reserve(problem.sizes.size() * places.size() * terms_per_choice(*program.model),
                  "the problem");
  if (program.obstacle) return;
  const std::span<const double> additive = signed_rewards_of(*problem.reward);
  const std::vector<double> rewards = additive.empty()
                                          ? presolve::rewards_alone_in(run)
                                          : std::vector(additive.begin(), additive.end());
  const std::vector<bool> is_needed = items_that_rules_may_need(*program.model);
  const bool has_options = problem.fleet && !problem.fleet->takes_any_job;
  for (const Index place : places) {
    if (run.stop().requested()) return;
    for (Index item = 0; item < rewards.size(); ++item) {
      if (!is_needed[item] && !wants_reward(*program.model, rewards[item])) continue;
      const Index machine = has_options ? problem.fleet->options[item].machine : place;
      add_if_free(program, pair_of(problem, item, machine, rewards[item]), vectors);
    }
  }
  sort_choices(program.choices);
  if (!program.model->minimises()) bound_by_best_choices(program, run);
}

void list_choices(Program& program, const Solution& free, std::span<FixedVector> vectors) {
  const Problem& problem = *program.model->problem;
  std::vector<bool> is_served(problem.fleet ? problem.fleet->job_ids.size() : problem.sizes.size());
  for (const Index item : program.fixed.items) is_served[pair_of(problem, item, 0, 0).job] = true;
  const std::vector<bool> is_needed = items_that_rules_may_need(*program.model);
  for (std::size_t k = 0; k < free.items.size(); ++k) {
    const Index item = free.items[k];
    const presolve::Pair choice = pair_of(problem, item, problem.fleet ? free.machines[k] : 0,
                                          signed_value(*problem.reward, {&item, 1}));
    if (is_served[choice.job] || (!is_needed[item] && !wants_reward(*program.model, choice.reward)))
      continue;
    add_if_free(program, choice, vectors);
  }
  sort_choices(program.choices);
  program.reserve(program.choices.size() * terms_per_choice(*program.model), "the problem");
}

}  // namespace normpack::mip
