#include "auto/submodular/additive_steps.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>

#include "auto/auto.hpp"
#include "auto/effort.hpp"
#include "model/derived_rewards.hpp"
#include "normpack/reward_shapes.hpp"
#include "run/time_left.hpp"

namespace normpack::automatic {
namespace {

// Adds the items to the state by lazy greedy, and returns each with its gain, unless stopped.
std::vector<std::pair<double, Index>> add_best_first(RewardState& state,
                                                     std::span<const Index> items,
                                                     const Stop& stop) {
  std::priority_queue<std::pair<double, Index>> waiting;
  for (const Index item : items) {
    if (waiting.size() % 64 == 63 && stop.requested()) break;
    waiting.emplace(state.gain(item), item);
  }
  std::vector<std::pair<double, Index>> added;
  while (!waiting.empty() && !stop.requested()) {
    const std::pair next(state.gain(waiting.top().second), waiting.top().second);
    waiting.pop();
    if (!waiting.empty() && next.first < waiting.top().first) {
      waiting.push(next);
    } else {
      state.add(next.second);
      added.push_back(next);
    }
  }
  return added;
}

// Of no use once a stop is requested.
std::vector<double> gains_over(RewardState& state,
                               std::span<const std::pair<double, Index>> members, const Run& run) {
  std::vector<double> gains(run.problem().sizes.size(), 1);
  for (const auto& [gain, item] : members) gains[item] = 0;
  for (Index item = 0; item < gains.size(); ++item) {
    if (item % 16 == 0 && run.stop().requested()) break;
    if (gains[item] > 0) gains[item] = std::max(0.0, state.gain(item));
  }
  return gains;
}

// Leaves out the items that add nothing to those before them. A stop leaves out the rest too, since
// a slow reward could not value them in time.
Solution earning_part(const Run& run, const Solution& solution) {
  const auto state = make_state(*run.problem().reward);
  constexpr std::size_t quick_to_value = 64;
  Solution part;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    if (k >= quick_to_value && run.stop().requested()) break;
    if (state->gain(solution.items[k]) <= 0) continue;
    state->add(solution.items[k]);
    part.items.push_back(solution.items[k]);
    if (!solution.machines.empty()) part.machines.push_back(solution.machines[k]);
  }
  return part;
}

}  // namespace

AdditiveAnswer solve_additive(Run& run, std::vector<double> rewards, std::uint64_t most_work) {
  if (run::should_abort(run)) {
    return {.solution = {}, .bound = std::reduce(rewards.begin(), rewards.end()) * (1 + 1e-9)};
  }
  Problem additive = run.problem();
  additive.reward = model::listed_rewards(std::move(rewards));
  SolverOptions options = run.options();
  options.gap = std::max(options.gap / 4, 1e-6);
  Run part(run, additive, options);
  solve_automatically(part, most_work);
  run.offer(earning_part(run, part.best()));
  return {.solution = part.best(), .bound = part.upper_bound()};
}

std::vector<double> gains_in_turn(const Run& run, std::span<const Index> members) {
  const Problem& problem = run.problem();
  const auto state = make_state(*problem.reward);
  const auto added = add_best_first(*state, members, run.stop());
  std::vector<double> gains = gains_over(*state, added, run);
  for (const auto& [gain, item] : added) gains[item] = std::max(0.0, gain);
  if (!problem.fleet) return gains;
  std::vector<double> by_job(problem.fleet->job_ids.size());
  for (const Index item : members) by_job[problem.fleet->job_of(item)] = gains[item];
  for (Index item = 0; item < gains.size(); ++item) {
    gains[item] = std::max(gains[item], by_job[problem.fleet->job_of(item)]);
  }
  return gains;
}

void bound_by_gains(Run& run, std::uint64_t most_work) {
  const Reward& reward = *run.problem().reward;
  const auto order = add_best_first(*make_state(reward), run.best().items, run.stop());
  const std::uint64_t work = std::min<std::uint64_t>(
      most_work / 8, effort::gain_bound_work_per_item * run.problem().sizes.size());
  const auto state = make_state(reward);
  std::vector<Index> first;
  for (const double share : {0.0, 0.25, 0.5, 1.0}) {
    while (static_cast<double>(first.size()) < share * static_cast<double>(order.size())) {
      if (run.stop().requested()) return;
      first.push_back(order[first.size()].second);
      state->add(first.back());
    }
    std::vector<double> gains = gains_over(*state, std::span(order).first(first.size()), run);
    if (run.done()) return;
    const double bound = reward.value(first) + solve_additive(run, std::move(gains), work).bound;
    // A state's gains carry more rounding than a value does.
    run.tighten_bound(bound * (1 + 1e-9));
  }
}

}  // namespace normpack::automatic
