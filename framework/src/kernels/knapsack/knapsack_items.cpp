#include "kernels/knapsack/knapsack_items.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/common_step.hpp"

namespace normpack::kernels {
namespace {

// Divides by a power of two, which is exact, so that no density overflows or underflows. Returns
// its exponent.
int scale_to_one(std::vector<double>& numbers) {
  const int exponent = std::ilogb(std::ranges::max(numbers));
  constexpr double negligible = 1e-100;
  for (double& number : numbers) number = std::max(std::ldexp(number, -exponent), negligible);
  return exponent;
}

}  // namespace

KnapsackItems knapsack_items(const BudgetedQuery& query) {
  KnapsackItems knapsack;
  std::vector<Index> open;
  std::vector<double> rewards;
  std::vector<double> weights;
  for (Index index = 0; index < query.rewards.size(); ++index) {
    if (query.rewards[index] <= 0 || query.weights[index] > query.capacity) continue;
    if (query.weights[index] == 0) {
      knapsack.weightless.push_back(index);
      continue;
    }
    open.push_back(index);
    rewards.push_back(query.rewards[index]);
    weights.push_back(query.weights[index]);
  }

  knapsack.capacity = query.capacity;
  if (const base::CommonStep common_step(weights); common_step.step() > 0) {
    for (double& weight : weights) weight = common_step.steps_in(weight);
    knapsack.capacity = common_step.steps_in(query.capacity);
  } else if (!weights.empty()) {
    const int exponent = scale_to_one(weights);
    // Past their total it makes no difference, and it must stay finite.
    knapsack.capacity =
        std::min(std::ldexp(query.capacity, -exponent), 4 * static_cast<double>(weights.size()));
  }
  if (const base::CommonStep common_step(rewards); common_step.step() > 0) {
    for (double& reward : rewards) reward = common_step.steps_in(reward);
    knapsack.integer_rewards = true;
    knapsack.reward_step = common_step.step();
  } else if (!rewards.empty()) {
    knapsack.reward_step = std::ldexp(1.0, scale_to_one(rewards));
  }

  knapsack.items.reserve(open.size());
  for (std::size_t i = 0; i < open.size(); ++i) {
    knapsack.items.push_back({.reward = rewards[i],
                              .weight = weights[i],
                              .density = rewards[i] / weights[i],
                              .index = open[i]});
  }
  std::ranges::sort(knapsack.items, [](const KnapsackItem& a, const KnapsackItem& b) {
    return std::tie(b.density, a.index) < std::tie(a.density, b.index);
  });
  return knapsack;
}

}  // namespace normpack::kernels
