#include "auto/mdkp/group_capacities.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "base/indices.hpp"

namespace normpack::automatic {

std::vector<double> group_totals(const KnapsackRows::Grouped& norm,
                                 std::span<const Index> columns) {
  std::vector<double> totals;
  for (const presolve::Candidates& group : norm.groups) {
    double& total = totals.emplace_back();
    for (Index rank = 0; rank < group.count(); ++rank) {
      if (std::ranges::binary_search(columns, group.items[rank])) total += group.sizes[rank];
    }
  }
  return totals;
}

void move_capacities(const KnapsackRows::Grouped& norm, std::span<const double> multipliers,
                     double share, std::vector<double>& capacities) {
  std::vector<Index> order = base::indices_below(capacities.size());
  std::ranges::sort(order, {}, [&](Index group) { return std::pair(-multipliers[group], group); });
  double worth = 0;
  double weight = 0;
  double best_rate = 0;
  double level = 0;
  std::size_t best_count = 0;
  for (std::size_t count = 1; count <= order.size(); ++count) {
    worth += multipliers[order[count - 1]];
    weight += norm.weights[count - 1];
    if (worth / weight < best_rate) continue;
    best_rate = worth / weight;
    level = norm.capacity / weight;
    best_count = count;
  }
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    double& capacity = capacities[order[rank]];
    capacity += share * ((rank < best_count ? level : 0) - capacity);
  }
}

// The norm is the highest, over i, of its value when the i largest stay and the rest are at t.
void raise_capacities(const KnapsackRows::Grouped& norm, std::vector<double>& capacities) {
  std::vector<double> sorted = capacities;
  std::ranges::sort(sorted, std::greater{});
  std::vector<double> later_weights(norm.weights.size());
  std::partial_sum(norm.weights.rbegin(), norm.weights.rend(), later_weights.rbegin());
  double room = norm.capacity;
  double threshold = room / later_weights.front();
  for (std::size_t rank = 0; rank < sorted.size() && later_weights[rank] > 0; ++rank) {
    threshold = std::min(threshold, room / later_weights[rank]);
    room -= norm.weights[rank] * sorted[rank];
  }
  for (double& capacity : capacities) capacity = std::max(capacity, threshold);
}

}  // namespace normpack::automatic
