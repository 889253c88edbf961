#include "kernels/knapsack/cardinality_bound.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::kernels {
namespace {

// The linear relaxation with the cardinality constraint dualised.
struct Relaxation {
  double multiplier = 0;
  double bound = 0;
  double subgradient = 0;
};

Relaxation relax(const KnapsackItems& knapsack, double count, double multiplier) {
  std::vector<KnapsackItem> items;
  for (KnapsackItem item : knapsack.items) {
    item.reward -= multiplier;
    item.density = item.reward / item.weight;
    if (item.reward > 0) items.push_back(item);
  }

  double room = knapsack.capacity;
  double taken = 0;
  double price = 0;
  for (auto first = items.begin(), last = items.end(); first != last;) {
    const auto middle = first + ((last - first) / 2);
    std::ranges::nth_element(first, middle, last, std::greater{}, &KnapsackItem::density);
    double weight = 0;
    for (auto item = first; item <= middle; ++item) weight += item->weight;
    if (weight <= room) {
      room -= weight;
      taken += static_cast<double>(middle - first + 1);
      first = middle + 1;
    } else {
      price = middle->density;
      last = middle;
    }
  }
  const auto split = static_cast<std::size_t>(taken);
  if (split < items.size()) taken += room / items[split].weight;

  // The dual value is a bound at any price, however the price was rounded.
  CompensatedSum bound;
  double magnitude = std::abs(multiplier * count) + (price * knapsack.capacity);
  bound.add(multiplier * count);
  bound.add(price * knapsack.capacity);
  for (const KnapsackItem& item : items) {
    bound.add(std::max(0.0, item.reward - (price * item.weight)));
    magnitude += item.reward + std::abs(multiplier);
  }
  const double margin = 8 * std::numeric_limits<double>::epsilon() * magnitude;
  return {.multiplier = multiplier, .bound = bound.value() + margin, .subgradient = count - taken};
}

// The bound is convex in the multiplier: intersect tangents from either side of its minimum.
double least_bound(const KnapsackItems& knapsack, double count, Relaxation falling,
                   Relaxation rising) {
  double least = std::min(falling.bound, rising.bound);
  constexpr int most_rounds = 30;
  for (int round = 0; round < most_rounds && falling.subgradient < 0 && rising.subgradient > 0;
       ++round) {
    const double multiplier =
        (rising.bound - falling.bound + (falling.subgradient * falling.multiplier) -
         (rising.subgradient * rising.multiplier)) /
        (falling.subgradient - rising.subgradient);
    if (!std::isfinite(multiplier) || multiplier <= falling.multiplier ||
        multiplier >= rising.multiplier)
      break;
    const Relaxation next = relax(knapsack, count, multiplier);
    least = std::min(least, next.bound);
    const double predicted =
        falling.bound + (falling.subgradient * (multiplier - falling.multiplier));
    if (next.bound - predicted <= 1e-12 * next.bound) break;
    (next.subgradient < 0 ? falling : rising) = next;
  }
  return least;
}

// How many of the numbers, taken in order, sum to at most `total`.
double prefix_within(const std::vector<double>& numbers, double total) {
  CompensatedSum sum;
  double count = 0;
  for (const double number : numbers) {
    sum.add(number);
    if (sum.value() > total) break;
    ++count;
  }
  return count;
}

}  // namespace

double cardinality_bound(const KnapsackItems& knapsack, double best_reward) {
  std::vector<double> weights;
  std::vector<double> rewards;
  for (const KnapsackItem& item : knapsack.items) {
    weights.push_back(item.weight);
    rewards.push_back(item.reward);
  }
  std::ranges::sort(weights);
  std::ranges::sort(rewards, std::greater{});
  const double most = prefix_within(weights, knapsack.capacity);
  const double fewest = prefix_within(rewards, best_reward) + 1;
  if (fewest > most) return best_reward;

  if (const Relaxation free = relax(knapsack, most, 0); free.subgradient < 0) {
    return least_bound(knapsack, most, free, relax(knapsack, most, rewards.front()));
  }
  if (const Relaxation free = relax(knapsack, fewest, 0); free.subgradient > 0) {
    return least_bound(knapsack, fewest, relax(knapsack, fewest, -best_reward), free);
  }
  return std::numeric_limits<double>::infinity();
}

}  // namespace normpack::kernels
