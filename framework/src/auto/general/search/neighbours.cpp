#include "auto/general/search/neighbours.hpp"

#include <algorithm>

namespace normpack::automatic {

std::vector<double> losses_of(const Columns& columns, const Guide& guide) {
  std::vector<double> losses(columns.count() + std::size_t{columns.job_count()});
  for (Index job = 0; job < columns.job_count(); ++job) {
    double& best = losses[columns.count() + job];
    for (const Index j : columns.of_job(job)) best = std::max(best, guide.reduced_costs[j]);
    for (const Index j : columns.of_job(job)) losses[j] = best - guide.reduced_costs[j];
  }
  return losses;
}

Neighbours::Neighbours(SearchState& state, const Guide& guide, double most_loss,
                       base::QuickRandom& random)
    : state_(&state),
      columns_(&state.columns()),
      random_(&random),
      members_(columns_->pool_of.size()),
      places_(columns_->job_count(), absent_item) {
  const std::vector<double> losses = losses_of(*columns_, guide);
  for (Index job = 0; job < columns_->job_count(); ++job) {
    may_drop_.push_back(losses[columns_->count() + job] <= most_loss);
    const Assignment now = state.choices()[job];
    std::size_t ways = may_drop_.back() || !now.exists() ? 1 : 0;
    for (const Index j : columns_->of_job(job)) {
      if (losses[j] > most_loss && j != now.column) continue;
      core_.push_back(j);
      ways += columns_->pools[columns_->all[j].pool].size();
    }
    if (ways < 2) core_.resize(core_starts_.back());
    core_starts_.push_back(static_cast<Index>(core_.size()));
    if (ways >= 2) follow(Move::exchange({}, now));
  }
}

Assignment Neighbours::somewhere(Index column) {
  const std::vector<Index>& pool = columns_->pools[columns_->all[column].pool];
  return {column, pool[pool.size() > 1 ? random_->below(pool.size()) : 0]};
}

void Neighbours::eject(Index job, Assignment vacated, Move& move) {
  const auto is_own = [&](Assignment choice) { return state_->job_of(choice) == job; };
  if (move.removed().size() == Move::most_choices || std::ranges::any_of(move.removed(), is_own)) {
    return;
  }
  const Assignment from = state_->choices()[job];
  move.remove(from);
  const Index ways = core_starts_[job + 1] - core_starts_[job];
  if (members_.size() == 1 || ways == 0 || move.added().size() == Move::most_choices) return;
  const Index draw = random_->below(8);
  if (draw < (may_drop_[job] ? 3U : 0U)) return;
  Assignment to;
  if (vacated.exists() && draw < 7) to = {columns_->find(job, vacated.machine), vacated.machine};
  if (!to.exists()) to = somewhere(core_[core_starts_[job] + random_->below(ways)]);
  if (to.machine != from.machine) move.add(to);
}

void Neighbours::eject_from(Index machine, Assignment vacated, Move& move) {
  const std::vector<Index>& jobs = members_[machine];
  if (!jobs.empty()) eject(jobs[random_->below(jobs.size())], vacated, move);
}

Move Neighbours::draw() {
  const Assignment to = random_choice();
  const Index job = state_->job_of(to);
  const Assignment from = state_->choices()[job];
  const Index kind = random_->below(16);
  if (from.column == to.column && from.machine == to.machine) {
    if (kind < 4) return Move::exchange(from, {});
    // Another job in its place.
    const Assignment other = random_choice();
    Move move = Move::exchange(from, {});
    if (other.machine == from.machine && !state_->choices()[state_->job_of(other)].exists()) {
      move.add(other);
    }
    return move;
  }
  Move move = Move::exchange(from, to);
  for (int round = 0; round < 3 && state_->has_systems(); ++round) {
    const Index blocker = state_->blocker(to, move, random_->below(1U << 20U));
    if (blocker == absent_item) break;
    eject(blocker, from, move);
  }
  if (kind < 3 || (kind < 12 && move.removed().size() > (from.exists() ? 1U : 0U))) return move;
  // Where the choice's own machine is not what binds, room is made on another.
  eject_from(kind == 3 ? random_->below(members_.size()) : to.machine, from, move);
  if (kind >= 14) eject_from(to.machine, from, move);
  return move;
}

void Neighbours::follow(const Move& move) {
  for (const Assignment choice : move.removed()) {
    const Index place = std::exchange(places_[state_->job_of(choice)], absent_item);
    if (place == absent_item) continue;
    std::vector<Index>& jobs = members_[choice.machine];
    if (place + 1 < jobs.size()) places_[jobs[place] = jobs.back()] = place;
    jobs.pop_back();
  }
  for (const Assignment choice : move.added()) {
    std::vector<Index>& jobs = members_[choice.machine];
    places_[state_->job_of(choice)] = static_cast<Index>(jobs.size());
    jobs.push_back(state_->job_of(choice));
  }
}

}  // namespace normpack::automatic
