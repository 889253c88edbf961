#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "normpack/system_shapes.hpp"

namespace normpack {

// Weighted interval scheduling, in linear time for each set of weights. The best among the first
// intervals to end either leaves the last of them out, or adds it to the best among those that end
// before it starts.
class IntervalSchedule {
 public:
  explicit IntervalSchedule(std::span<const IntervalShape::Interval> intervals) {
    std::vector<std::pair<double, Index>> ends;
    for (Index item = 0; item < intervals.size(); ++item) {
      if (intervals[item].start < intervals[item].end) {
        ends.emplace_back(intervals[item].end, item);
      } else {
        points_.push_back(item);
      }
    }
    std::ranges::sort(ends);
    by_end_.reserve(ends.size());
    for (const auto& [end, item] : ends) {
      const auto later = std::ranges::upper_bound(ends, intervals[item].start, {},
                                                  &std::pair<double, Index>::first);
      by_end_.push_back({item, static_cast<Index>(later - ends.begin())});
    }
  }

  // The heaviest set of items that do not overlap. None of them has a weight of 0 or less.
  template <class Weight>
  [[nodiscard]] std::vector<Index> heaviest(std::span<const Weight> weights) const {
    std::vector<Index> items;
    for (const Index item : points_) {
      if (weights[item] > 0) items.push_back(item);
    }
    std::vector<Weight> best(by_end_.size() + 1);  // by the number of intervals considered
    for (std::size_t k = 0; k < by_end_.size(); ++k) {
      best[k + 1] = std::max(best[k], best[by_end_[k].ended_before] + weights[by_end_[k].item]);
    }
    for (std::size_t count = by_end_.size(); count > 0;) {
      const bool is_chosen = best[count] > best[count - 1];
      if (is_chosen) items.push_back(by_end_[count - 1].item);
      count = is_chosen ? by_end_[count - 1].ended_before : count - 1;
    }
    return items;
  }

 private:
  struct Entry {
    Index item = 0;
    Index ended_before = 0;  // how many end before it starts
  };

  std::vector<Entry> by_end_;
  std::vector<Index> points_;  // those of no length
};

}  // namespace normpack
