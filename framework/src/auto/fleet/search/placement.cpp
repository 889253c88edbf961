#include "auto/fleet/search/placement.hpp"

namespace normpack::automatic {

Placement::Placement(const FleetModel& model, const Plan& start)
    : model_(&model), first_jobs_{0}, members_(model.machine_count()), states_(members_.size()) {
  for (const Index supply : model.supplies()) first_jobs_.push_back(first_jobs_.back() + supply);
  places_.resize(first_jobs_.back());
  best_places_ = places_;
  slots_.resize(places_.size());
  has_moved_.resize(places_.size());
  for (Index machine = 0; machine < members_.size(); ++machine) {
    const EligibleJobs& eligible = model.eligible(machine);
    if (!eligible.is_uniform) states_[machine] = make_state(*eligible.system);
  }
  std::vector<Index> next_jobs = first_jobs_;
  for (const Pick pick : start) {
    const EligibleJob& job = model.job(pick);
    if (states_[pick.machine]) states_[pick.machine]->add(job.position);
    move(next_jobs[job.kind]++, Spot::of(model, pick));
  }
}

std::vector<double> Placement::sizes() const {
  std::vector<double> totals(members_.size());
  for (const Spot& spot : places_) {
    if (spot.machine != nowhere) totals[spot.machine] += spot.size;
  }
  return totals;
}

bool Placement::apply(std::span<const Move> moves) {
  for (const Move& arrival : moves) {
    const Index machine = arrival.to.machine;
    if (machine == nowhere) continue;
    std::size_t count = members_[machine].size();
    for (const Move& other : moves) {
      count += other.to.machine == machine ? 1 : 0;
      count -= places_[other.job].machine == machine ? 1 : 0;
    }
    if (count > model_->eligible(machine).most_jobs) return false;
  }
  if (!systems_allow(moves)) return false;
  for (const Move& one : moves) move(one.job, one.to);
  return true;
}

bool Placement::systems_allow(std::span<const Move> moves) {
  const auto change = [&](const Spot& spot, void (SystemState::*how)(Index)) {
    if (spot.machine == nowhere || !states_[spot.machine]) return;
    (*states_[spot.machine].*how)(model_->job(spot.pick()).position);
  };
  for (const Move& one : moves) change(places_[one.job], &SystemState::remove);
  std::size_t added = 0;
  for (; added < moves.size(); ++added) {
    const Spot& to = moves[added].to;
    const bool is_watched = to.machine != nowhere && states_[to.machine];
    if (is_watched && !states_[to.machine]->can_add(model_->job(to.pick()).position)) break;
    change(to, &SystemState::add);
  }
  if (added == moves.size()) return true;
  for (const Move& one : moves.first(added)) change(one.to, &SystemState::remove);
  for (const Move& one : moves) change(places_[one.job], &SystemState::add);
  return false;
}

void Placement::move(Index job, const Spot& to) {
  if (const Index from = places_[job].machine; from != nowhere) {
    std::vector<Index>& members = members_[from];
    slots_[members.back()] = slots_[job];
    members[slots_[job]] = members.back();
    members.pop_back();
  }
  places_[job] = to;
  if (to.machine != nowhere) {
    slots_[job] = static_cast<Index>(members_[to.machine].size());
    members_[to.machine].push_back(job);
  }
  if (!has_moved_[job]) moved_.push_back(job);
  has_moved_[job] = true;
}

void Placement::mark_best() {
  for (const Index job : moved_) {
    best_places_[job] = places_[job];
    has_moved_[job] = false;
  }
  moved_.clear();
}

Plan Placement::picks_in(const std::vector<Spot>& places) {
  Plan picks;
  for (const Spot& spot : places) {
    if (spot.machine != nowhere) picks.push_back(spot.pick());
  }
  return picks;
}

}  // namespace normpack::automatic
