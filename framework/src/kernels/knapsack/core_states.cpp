#include "kernels/knapsack/core_states.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace normpack::kernels {
namespace {

constexpr std::size_t window_length = 32;

}  // namespace

CoreStates::CoreStates(double weight, double reward)
    : states_{State{.weight = weight, .reward = reward}} {}

void CoreStates::branch(Index item, double weight_change, double reward_change,
                        const Outlook& outlook, double cutoff) {
  if (!core_.empty() && core_.size() % window_length == 0) close_window();
  const std::uint32_t bit = std::uint32_t{1} << (core_.size() % window_length);
  core_.push_back(item);

  merged_.clear();
  double richest = -std::numeric_limits<double>::infinity();
  const auto keep = [&](const State& state) {
    if (state.reward <= richest) return;
    richest = state.reward;
    if (outlook.bound(state) <= cutoff) return;
    if (!merged_.empty() && merged_.back().weight == state.weight) merged_.pop_back();
    merged_.push_back(state);
  };

  auto unchanged = states_.begin();
  for (State flipped : states_) {
    flipped.weight += weight_change;
    flipped.reward += reward_change;
    flipped.recent_flips |= bit;
    for (; unchanged != states_.end() && unchanged->weight <= flipped.weight; ++unchanged) {
      keep(*unchanged);
    }
    keep(flipped);
  }
  std::for_each(unchanged, states_.end(), keep);
  states_.swap(merged_);
}

CoreStates::Thinning CoreStates::thin(std::size_t count, const Outlook& outlook) {
  const double spacing =
      (states_.back().reward - states_.front().reward) / static_cast<double>(count);
  Thinning thinning;
  std::size_t kept = 1;
  for (std::size_t next = 1; next < states_.size(); ++next) {
    const double rise = states_[next].reward - states_[kept - 1].reward;
    if (rise > spacing) {
      states_[kept++] = states_[next];
    } else {
      thinning.loss = std::max(thinning.loss, rise);
      thinning.best_bound = std::max(thinning.best_bound, outlook.bound(states_[next]));
    }
  }
  states_.resize(kept);
  return thinning;
}

std::vector<Index> CoreStates::flipped_items(const State& state) const {
  std::vector<Index> items;
  const auto collect = [&](std::uint32_t flips, std::size_t window) {
    for (; flips != 0; flips &= flips - 1) {
      items.push_back(core_[(window * window_length) + std::countr_zero(flips)]);
    }
  };
  collect(state.recent_flips, (core_.size() - 1) / window_length);
  for (std::uint32_t at = state.earlier; at != 0; at = records_[at].earlier) {
    collect(records_[at].flips, records_[at].window);
  }
  return items;
}

void CoreStates::close_window() {
  if (records_.size() > 2 * records_after_sweep_) drop_unused_records();
  const auto window = static_cast<std::uint32_t>((core_.size() - 1) / window_length);
  for (State& state : states_) {
    if (state.recent_flips == 0) continue;
    records_.push_back({.flips = state.recent_flips, .earlier = state.earlier, .window = window});
    state.recent_flips = 0;
    state.earlier = static_cast<std::uint32_t>(records_.size() - 1);
  }
}

void CoreStates::drop_unused_records() {
  std::vector<std::uint32_t> moved_to(records_.size());
  for (const State& state : states_) moved_to[state.earlier] = 1;
  for (std::size_t at = records_.size() - 1; at > 0; --at) {
    if (moved_to[at] != 0) moved_to[records_[at].earlier] = 1;
  }
  moved_to[0] = 0;
  std::uint32_t kept = 1;
  for (std::size_t at = 1; at < records_.size(); ++at) {
    if (moved_to[at] == 0) continue;
    records_[kept] = records_[at];
    records_[kept].earlier = moved_to[records_[at].earlier];
    moved_to[at] = kept++;
  }
  records_.resize(kept);
  records_after_sweep_ = kept;
  for (State& state : states_) state.earlier = moved_to[state.earlier];
}

}  // namespace normpack::kernels
