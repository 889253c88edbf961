#pragma once

#include <optional>
#include <queue>
#include <utility>

namespace normpack::paper {

// Removes the second-best entry, for another worker, if its bound is above `least_bound`.
template <class Entry>
[[nodiscard]] std::optional<Entry> take_second_best(std::priority_queue<Entry>& open,
                                                    double least_bound) {
  if (open.size() < 2 || open.top().bound <= least_bound) return std::nullopt;
  Entry best = open.top();
  open.pop();
  std::optional<Entry> second;
  if (open.top().bound > least_bound) {
    second = open.top();
    open.pop();
  }
  open.push(std::move(best));
  return second;
}

}  // namespace normpack::paper
