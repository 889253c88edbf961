#include "auto/general/ordered_norm.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {

OrderedNorm OrderedNorm::of(std::span<const double> weights) {
  OrderedNorm norm;
  for (std::size_t k = 1; k < weights.size(); ++k) {
    if (weights[k - 1] > weights[k]) norm.steps.push_back({k, weights[k - 1] - weights[k]});
  }
  if (!weights.empty()) norm.tail = weights.back();
  return norm;
}

std::vector<double> OrderedNorm::totals(std::size_t most) const {
  std::vector<double> found(most + 1);
  CompensatedSum weight;
  weight.add(tail);
  auto step = steps.rbegin();
  for (std::size_t count = most; count > 0; --count) {
    for (; step != steps.rend() && step->count >= count; ++step) weight.add(step->weight);
    found[count] = weight.value();
  }
  CompensatedSum total;
  for (double& sum : found) {
    total.add(sum);
    sum = total.value();
  }
  return found;
}

double OrderedNorm::value(Entries entries) const {
  double total = 0;
  double top = 0;
  std::size_t count = 0;
  const auto top_of = [&](std::size_t end) {
    for (; count < std::min(end, entries.size()); ++count) top += entries[count];
    return top;
  };
  for (const Step& step : steps) total += step.weight * top_of(step.count);
  return total + (tail * top_of(entries.size()));
}

// Top_k is concave in k, so between two counts it is at least their mix. Some steps are kept, at
// even ratios of their places, and each other one is shared out between its kept neighbours.
OrderedNorm OrderedNorm::coarsened(std::size_t most) const {
  if (steps.size() <= most) return *this;
  OrderedNorm coarse{.steps = {steps.front()}, .tail = tail};
  std::size_t last = 0;
  for (std::size_t kept = 1; kept < most; ++kept) {
    const double share = static_cast<double>(kept) / static_cast<double>(most - 1);
    const auto even = static_cast<std::size_t>(std::pow(static_cast<double>(steps.size()), share));
    const std::size_t next = std::clamp(even, last + 1, steps.size() - (most - kept));
    Step high = steps[next];
    Step& low = coarse.steps.back();
    for (std::size_t k = last + 1; k < next; ++k) {
      const double nearness = static_cast<double>(steps[k].count - low.count) /
                              static_cast<double>(high.count - low.count);
      high.weight += nearness * steps[k].weight;
      low.weight += (1 - nearness) * steps[k].weight;
    }
    coarse.steps.push_back(high);
    last = next;
  }
  return coarse;
}

ThresholdCost::ThresholdCost(const OrderedNorm& norm, Entries entries, double scale)
    : slope_(norm.tail) {
  for (const auto& [count, weight] : std::views::reverse(norm.steps)) {
    const double threshold = count <= entries.size() ? scale * entries[count - 1] : 0;
    constant_ += weight * static_cast<double>(count) * threshold;
    if (threshold == 0) {
      slope_ += weight;
    } else if (!pieces_.empty() && pieces_.back().start == threshold) {
      pieces_.back().slope += weight;
    } else {
      const double below = pieces_.empty() ? slope_ : pieces_.back().slope;
      pieces_.push_back({threshold, at(threshold), below + weight});
    }
  }
}

}  // namespace normpack::automatic
