#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "exact_method.hpp"

namespace normpack::oracles {

// A state that holds the items. A null system is the free matroid.
[[nodiscard]] std::unique_ptr<SystemState> state_holding(const SystemPointer& system,
                                                         std::span<const Index> items);

// Sets to 0 the value of each item that is dependent by itself, so that it cannot set the scale of
// the others. Once stopped, it leaves the rest as they are.
[[nodiscard]] std::vector<double> without_loops(const SystemPointer& system,
                                                std::span<const double> values, const Stop& stop);

// The items of positive weight. Ties go to the earlier row.
template <class Number>
[[nodiscard]] std::vector<Index> heaviest_first(std::span<const Number> weights) {
  // Sorting the weights themselves spares a cache miss for each comparison.
  std::vector<std::pair<Number, Index>> sorted;
  for (Index item = 0; item < weights.size(); ++item) {
    if (weights[item] > 0) sorted.emplace_back(-weights[item], item);
  }
  std::ranges::sort(sorted);
  std::vector<Index> order;
  order.reserve(sorted.size());
  for (const auto& [weight, item] : sorted) order.push_back(item);
  return order;
}

// Adds each item in turn if it can, and returns those added.
[[nodiscard]] OracleAnswer add_greedily(SystemState& state, std::span<const Index> order,
                                        const Stop& stop);

// About the nanoseconds that one step of the system's state takes.
[[nodiscard]] double step_work(const SystemPointer& system, std::size_t item_count);
[[nodiscard]] double greedy_work(const SystemPointer& system, std::size_t item_count);

[[nodiscard]] std::vector<bool> membership(std::span<const Index> items, std::size_t item_count);
[[nodiscard]] std::vector<Index> members_of(const std::vector<bool>& is_member);

// Polls the stop on the first call and every 16th, for loops whose steps may be brief.
class StopPoller {
 public:
  explicit StopPoller(const Stop& stop) : stop_(stop) {}

  [[nodiscard]] bool requested() { return calls_++ % 16 == 0 && stop_.requested(); }

 private:
  Stop stop_;
  unsigned calls_ = 0;
};

}  // namespace normpack::oracles
