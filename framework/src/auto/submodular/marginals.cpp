#include "auto/submodular/marginals.hpp"

#include <algorithm>
#include <functional>

namespace normpack::automatic {
namespace {

bool is_topic(const RewardTerm& term) {
  return !term.curve &&
         std::ranges::adjacent_find(term.amounts, std::not_equal_to{}) == term.amounts.end();
}

}  // namespace

Marginals::Marginals(const Reward& reward, const SystemModel& model)
    : reward_(&reward), candidates_(&model.candidates()), held_(candidates_->count()) {
  if (model.overlaps() == nullptr || !std::ranges::all_of(model.overlaps()->terms(), is_topic)) {
    state_ = make_state(reward);
    return;
  }
  kept_ = candidates_->rewards;
  topics_of_.resize(kept_.size());
  for (const RewardTerm& term : model.overlaps()->terms()) {
    for (const Index rank : term.items)
      topics_of_[rank].push_back(static_cast<Index>(topics_.size()));
    topics_.push_back({.worth = term.weight * term.amounts.front(), .ranks = &term.items});
  }
}

std::uint64_t Marginals::flip(Index rank) {
  const bool leaves = holds(rank);
  held_[rank] = leaves ? 0 : 1;
  if (state_) {
    leaves ? state_->remove(candidates_->items[rank]) : state_->add(candidates_->items[rank]);
    return 0;
  }
  const double own = kept_[rank];
  std::uint64_t work = 0;
  for (const Index number : topics_of_[rank]) {
    Topic& topic = topics_[number];
    const Index others = leaves ? --topic.holders : topic.holders++;
    const Index other_ranks = leaves ? topic.rank_xor ^ rank : topic.rank_xor;
    topic.rank_xor ^= rank;
    const double change = leaves ? topic.worth : -topic.worth;
    if (others == 1) kept_[other_ranks] += change;
    work += 8;
    if (others != 0) continue;
    for (const Index sharer : *topic.ranks) kept_[sharer] += change;
    work += topic.ranks->size();
  }
  kept_[rank] = own;
  return work;
}

std::uint64_t Marginals::work(std::size_t members) const {
  return state_ ? static_cast<std::uint64_t>(std::clamp(state_work(*reward_, members), 3.0, 1e12))
                : 2;
}

}  // namespace normpack::automatic
