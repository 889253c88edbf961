#include "auto/general/search/neighbours.hpp"

#include <algorithm>
#include <cmath>

namespace normpack::automatic {

std::vector<double> losses_of(const Columns& columns, const Guide& guide) {
  std::vector<double> losses(columns.count() + std::size_t{columns.job_count()});
  for (Index job = 0; job < columns.job_count(); ++job) {
    double& best = losses[columns.count() + job];
    if (columns.is_required[job]) best = -HUGE_VAL;
    for (const Index j : columns.of_job(job)) best = std::max(best, guide.reduced_costs[j]);
    for (const Index j : columns.of_job(job)) losses[j] = best - guide.reduced_costs[j];
    if (columns.is_required[job]) best = 0;  // it may only pass through that
  }
  return losses;
}

Neighbours::Neighbours(SearchState& state, const Guide& guide, double most_loss,
                       base::QuickRandom& random)
    : state_(&state),
      columns_(&state.columns()),
      random_(&random),
      losses_(losses_of(*columns_, guide)),
      most_loss_(most_loss),
      members_(columns_->pool_of.size()),
      places_(columns_->job_count(), absent_item) {
  for (Index job = 0; job < columns_->job_count(); ++job) {
    may_drop_.push_back(!columns_->is_required[job] &&
                        losses_[columns_->count() + job] <= most_loss);
    const Assignment now = state.choices()[job];
    std::size_t ways = may_drop_.back() || !now.exists() ? 1 : 0;
    for (const Index j : columns_->of_job(job)) {
      if (losses_[j] > most_loss && j != now.column) continue;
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

Assignment Neighbours::place_for(const RuleRow& row, const RuleRow::Term& term, Index part) {
  const auto own = columns_->of_item(term.item);
  if (term.machine != RuleRow::any_machine) {
    if (row.part_of(term.machine) != part) return {};
    return {columns_->find(columns_->job_of[term.item], term.machine), term.machine};
  }
  for (int draw = 0; draw < 16; ++draw, work_ += 8) {
    const Assignment to = somewhere(own[random_->below(own.size())]);
    if (row.part_of(to.machine) == part) return to;
  }
  return {};
}

// The first that stays in the core, among some terms from a random one on; or else the cheapest.
Move Neighbours::relief(RuleTotals::Violation violation, const Move& move) {
  const RuleRow& row = *state_->rules().index().rows()[violation.row];
  const double sign = violation.must_rise ? 1 : -1;
  Move best;
  double least_loss = HUGE_VAL;
  std::size_t next = random_->below(row.terms.size());
  for (std::size_t k = 0; k < std::min<std::size_t>(row.terms.size(), 256); ++k, work_ += 6) {
    next = next + 1 < row.terms.size() ? next + 1 : 0;
    const RuleRow::Term& term = row.terms[next];
    const Index job = columns_->job_of[term.item];
    if (job == absent_item) continue;
    const Assignment now = state_->choices()[job];
    const bool counts = now.exists() && columns_->all[now.column].item == term.item &&
                        row.part_of(now.machine) == violation.part &&
                        row.amount(term, now.machine) != 0;
    if (!row.machines && (sign * term.coefficient > 0) == counts) continue;
    const Assignment to = counts ? Assignment{} : place_for(row, term, violation.part);
    const bool helps = counts ? sign * row.amount(term, now.machine) < 0
                              : to.exists() && sign * row.amount(term, to.machine) > 0;
    const auto is_own = [&](Assignment choice) { return state_->job_of(choice) == job; };
    if (!helps || std::ranges::any_of(move.removed(), is_own) ||
        std::ranges::any_of(move.added(), is_own)) {
      continue;
    }
    const double loss = losses_[counts ? columns_->count() + job : to.column] * random_->fraction();
    if (loss >= least_loss) continue;
    least_loss = loss;
    best = Move::exchange(now, to);
    if (loss <= most_loss_ / 2) break;
  }
  return best;
}

void Neighbours::mend_rules(Assignment vacated, Move& move) {
  while (!state_->rules().empty() && move.removed().size() < Move::most_choices &&
         move.added().size() < Move::most_choices) {
    const auto violation = state_->rules().worst_after(move);
    if (!violation || random_->below(16) == 0) return;
    const Move step = relief(*violation, move);
    if (step.added().empty()) {
      if (step.removed().empty()) return;
      eject(state_->job_of(step.removed().front()), vacated, move);
      continue;
    }
    if (!step.removed().empty()) move.remove(step.removed().front());
    move.add(step.added().front());
  }
}

void Neighbours::make_room(Assignment from, Assignment to, Move& move) {
  for (int round = 0; round < 3 && state_->has_systems(); ++round) {
    const Index blocker = state_->blocker(to, move, random_->below(1U << 20U));
    if (blocker == absent_item) break;
    eject(blocker, from, move);
  }
  mend_rules(from, move);
  const Index kind = random_->below(16);
  if (kind < 3 || (kind < 12 && move.removed().size() > (from.exists() ? 1U : 0U))) return;
  // Where the choice's own machine is not what binds, room is made on another.
  eject_from(kind == 3 ? random_->below(members_.size()) : to.machine, from, move);
  if (kind >= 14) eject_from(to.machine, from, move);
  mend_rules(from, move);
}

Move Neighbours::draw() {
  const Move move = draw_any();
  const auto is_lost = [&](Assignment choice) {
    const Index job = state_->job_of(choice);
    const auto is_own = [&](Assignment added) { return state_->job_of(added) == job; };
    return columns_->is_required[job] && std::ranges::none_of(move.added(), is_own);
  };
  // While a rule is broken, one required job may still make way for another.
  return state_->rules().is_feasible() && std::ranges::any_of(move.removed(), is_lost) ? Move()
                                                                                       : move;
}

Move Neighbours::draw_any() {
  const auto violations = state_->rules().violations();
  Move move;
  if (!violations.empty() && (core_.empty() || random_->below(4) == 0)) {
    move = relief(violations[random_->below(violations.size())], {});
  } else if (!core_.empty()) {
    const Assignment to = random_choice();
    const Assignment from = state_->choices()[state_->job_of(to)];
    const bool is_there = from.column == to.column && from.machine == to.machine;
    move = Move::exchange(from, is_there ? Assignment{} : to);
  }
  const Assignment from = move.removed().empty() ? Assignment{} : move.removed().front();
  if (!move.added().empty()) {
    make_room(from, move.added().front(), move);
  } else if (from.exists()) {
    mend_rules(from, move);
    if (!move.added().empty() || core_.empty() || random_->below(4) == 0) return move;
    // Another job in its place.
    const Assignment other = random_choice();
    if (other.machine == from.machine && !state_->choices()[state_->job_of(other)].exists()) {
      move.add(other);
      mend_rules(from, move);
    }
  }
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
