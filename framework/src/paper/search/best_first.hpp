#pragma once

#include <optional>
#include <queue>
#include <utility>

namespace normpack::paper {

// What a best-first space can spare: its second-best entry, if that has a bound above the least.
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
