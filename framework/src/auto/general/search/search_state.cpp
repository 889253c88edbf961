#include "auto/general/search/search_state.hpp"

#include <algorithm>
#include <tuple>

#include "presolve/selection/candidates.hpp"

namespace normpack::automatic {

SearchState::SearchState(const Problem& problem, const Constraints& constraints,
                         const Columns& columns)
    : problem_(&problem),
      columns_(&columns),
      usage_(constraints, columns),
      rules_(constraints.rules, columns),
      objective_(constraints, columns),
      minimises_(constraints.minimises),
      choices_(columns.job_count()),
      has_systems_(
          problem.system ||
          (problem.fleet && std::ranges::any_of(problem.fleet->machines,
                                                [](auto& one) { return one.system != nullptr; }))),
      systems_(has_systems_ ? columns.pool_of.size() : 0),
      sizes_(systems_.size()) {
  if (minimises_ || presolve::is_additive(*problem.reward)) return;
  reward_state_ = make_state(*problem.reward);
  reward_work_ = static_cast<std::uint64_t>(state_work(*problem.reward, columns.job_count() / 4));
}

double SearchState::change_reward(const Move& move) {
  double change = 0;
  for (const Assignment choice : move.removed()) {
    change -= reward_state_->loss(item_of(choice));
    reward_state_->remove(item_of(choice));
  }
  for (const Assignment choice : move.added()) {
    change += reward_state_->gain(item_of(choice));
    reward_state_->add(item_of(choice));
  }
  work_ += 2 * reward_work_ * (move.removed().size() + move.added().size());
  return change;
}

double SearchState::reward() {
  if (!minimises_) return reward_;
  return objective_.is_exact() ? -objective_.estimate() : -objective_.value(choices_);
}

double SearchState::reward_change(const Move& move) {
  if (minimises_) return -objective_.change(move);
  double change = 0;
  if (!reward_state_) {
    for (const Assignment choice : move.removed()) change -= columns_->rewards[item_of(choice)];
    for (const Assignment choice : move.added()) change += columns_->rewards[item_of(choice)];
    return change;
  }
  if (move.removed().empty() && move.added().size() == 1) {
    work_ += reward_work_;
    return reward_state_->gain(item_of(move.added().front()));
  }
  change = change_reward(move);
  for (const Assignment choice : move.added()) reward_state_->remove(item_of(choice));
  for (const Assignment choice : move.removed()) reward_state_->add(item_of(choice));
  return change;
}

SystemState* SearchState::system_of(Assignment choice) {
  if (!has_systems_) return nullptr;
  const auto& system =
      problem_->fleet ? problem_->fleet->machines[choice.machine].system : problem_->system;
  if (!system) return nullptr;
  if (!systems_[choice.machine]) systems_[choice.machine] = make_state(*system);
  const bool is_incremental = system->capability<IncrementalSystem>() != nullptr;
  work_ += 60 + (is_incremental ? 0 : 20 * sizes_[choice.machine]);
  return systems_[choice.machine].get();
}

Index SearchState::element_of(Assignment choice) const {
  return problem_->fleet ? problem_->fleet->options[item_of(choice)].position : item_of(choice);
}

Index SearchState::blocker(Assignment choice, const Move& move, Index draw) {
  SystemState* system = system_of(choice);
  if (system == nullptr) return absent_item;
  for (const Assignment out : move.removed()) {
    if (out.machine == choice.machine) system->remove(element_of(out));
  }
  std::vector<Index> blockers;
  if (!system->can_add(element_of(choice))) blockers = system->blockers(element_of(choice));
  for (const Assignment out : move.removed()) {
    if (out.machine == choice.machine) system_of(out)->add(element_of(out));
  }
  if (blockers.empty()) return absent_item;
  work_ += 100 + (10 * blockers.size());
  const Index element = blockers[draw % blockers.size()];
  return columns_
      ->job_of[problem_->fleet ? problem_->fleet->machines[choice.machine].options[element]
                               : element];
}

bool SearchState::change_systems(const Move& move) {
  const auto change = [&](std::span<const Assignment> choices, void (SystemState::*how)(Index)) {
    for (const Assignment choice : choices) {
      if (SystemState* system = system_of(choice)) (system->*how)(element_of(choice));
    }
  };
  change(move.removed(), &SystemState::remove);
  for (std::size_t k = 0; k < move.added().size(); ++k) {
    SystemState* system = system_of(move.added()[k]);
    if (system == nullptr) continue;
    if (!system->can_add(element_of(move.added()[k]))) {
      change(move.added().first(k), &SystemState::remove);
      change(move.removed(), &SystemState::add);
      return false;
    }
    system->add(element_of(move.added()[k]));
  }
  for (const Assignment choice : move.removed()) --sizes_[choice.machine];
  for (const Assignment choice : move.added()) ++sizes_[choice.machine];
  return true;
}

void SearchState::record(const Move& move) {
  rules_.apply(move);
  if (minimises_) {
    objective_.apply(move);
  } else {
    reward_ += reward_state_ ? change_reward(move) : reward_change(move);
  }
  for (const Assignment choice : move.removed()) choices_[job_of(choice)] = {};
  for (const Assignment choice : move.added()) choices_[job_of(choice)] = choice;
}

bool SearchState::make(const Move& move) {
  if (has_systems_ && !change_systems(move)) return false;
  if (!usage_.apply(move, true)) {
    usage_.apply(move.reversed(), false);
    if (has_systems_) std::ignore = change_systems(move.reversed());
    return false;
  }
  record(move);
  return true;
}

void SearchState::undo(const Move& move) {
  const Move back = move.reversed();
  if (has_systems_) std::ignore = change_systems(back);
  usage_.apply(back, false);
  record(back);
}

void SearchState::load(const Solution& solution) {
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index item = solution.items[k];
    const Index job = columns_->job_of[item];
    if (job == absent_item) continue;
    const Index machine = solution.machines.empty() ? 0 : solution.machines[k];
    Index column = columns_->find(job, machine);
    // A job may have several options on one machine.
    while (column < columns_->job_starts[job + 1] && columns_->all[column].item != item) ++column;
    if (column < columns_->job_starts[job + 1]) make(Move::exchange({}, {column, machine}));
  }
  work_ += 30 * solution.items.size();
}

Solution SearchState::solution(std::span<const Assignment> choices) const {
  Solution found;
  for (const Assignment choice : choices) {
    if (!choice.exists()) continue;
    found.items.push_back(item_of(choice));
    if (problem_->fleet) found.machines.push_back(choice.machine);
  }
  return found;
}

}  // namespace normpack::automatic
