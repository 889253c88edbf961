// intervals: no two chosen items overlap.

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "normpack/problem.hpp"
#include "normpack/system_shapes.hpp"
#include "set_systems.hpp"

namespace normpack::set_systems {
namespace {

using Interval = IntervalShape::Interval;

bool has_length(const Interval& interval) { return interval.start < interval.end; }

// Those of the items that have a length, by rising start.
std::vector<Index> in_order(std::span<const Interval> intervals, std::vector<Index> items) {
  std::erase_if(items, [&](Index item) { return !has_length(intervals[item]); });
  std::ranges::sort(items, {}, [&](Index item) { return std::pair(intervals[item].start, item); });
  return items;
}

// The most disjoint intervals that overlap a single one, which is the most that it can push out.
// Always taking the one that ends first finds them, and jumps of 1, 2, 4... steps count them.
std::size_t most_displaced(std::span<const Interval> intervals, std::span<const Index> order) {
  const auto first_from = [&](double time) {
    const auto start = [&](Index item) { return intervals[item].start; };
    return static_cast<Index>(std::ranges::lower_bound(order, time, {}, start) - order.begin());
  };
  const auto count = static_cast<Index>(order.size());
  std::vector<std::vector<Index>> jumps(1, std::vector<Index>(count + std::size_t{1}, count));
  std::vector<double> ends(count);
  for (Index at = count; at-- > 0;) {
    ends[at] = intervals[order[at]].end;
    jumps[0][at] = std::min(jumps[0][at + 1], first_from(ends[at]));
  }
  std::ranges::sort(ends);
  while (jumps.back().front() < count) {
    std::vector<Index> doubled = jumps.back();
    for (Index& target : doubled) target = jumps.back()[target];
    jumps.push_back(std::move(doubled));
  }

  std::size_t most = 1;
  for (const Index item : order) {
    const Index beyond = first_from(intervals[item].end);
    Index at = first_from(*std::ranges::upper_bound(ends, intervals[item].start));
    if (at >= beyond) continue;
    std::size_t displaced = 2;
    for (std::size_t level = jumps.size(); level-- > 0;) {
      if (jumps[level][at] >= beyond) continue;
      at = jumps[level][at];
      displaced += std::size_t{1} << level;
    }
    most = std::max(most, displaced);
  }
  return most;
}

// Shows each maximal set of two or more intervals that share a point, as (end, item) pairs.
template <class Visit>
void visit_cliques(std::span<const Interval> intervals, std::span<const Index> order,
                   const Visit& visit) {
  std::set<std::pair<double, Index>> open;
  for (const Index item : order) {
    const auto first_has_ended = [&] {
      return !open.empty() && open.begin()->first <= intervals[item].start;
    };
    if (open.size() > 1 && first_has_ended()) visit(open);
    while (first_has_ended()) open.erase(open.begin());
    open.emplace(intervals[item].end, item);
  }
  if (open.size() > 1) visit(open);
}

class Timeline final : public SystemState {
 public:
  explicit Timeline(std::span<const Interval> intervals) : intervals_(intervals) {}

  bool can_add(Index item) override { return overlapping(item) == by_end_.end(); }
  void add(Index item) override {
    if (has_length(intervals_[item])) by_end_.emplace(intervals_[item].end, item);
  }
  void remove(Index item) override {
    if (has_length(intervals_[item])) by_end_.erase(intervals_[item].end);
  }
  std::vector<Index> blockers(Index item) override { return {overlapping(item)->second}; }

 private:
  [[nodiscard]] std::map<double, Index>::const_iterator overlapping(Index item) const {
    const Interval& interval = intervals_[item];
    const auto first = by_end_.upper_bound(interval.start);
    const bool overlaps = has_length(interval) && first != by_end_.end() &&
                          intervals_[first->second].start < interval.end;
    return overlaps ? first : by_end_.end();
  }

  std::span<const Interval> intervals_;
  std::map<double, Index> by_end_;  // the members that have a length
};

class Intervals final : public IndependenceSystem,
                        public IncrementalSystem,
                        public LinearRows,
                        public IntervalShape {
 public:
  Intervals(std::vector<Interval> intervals, std::vector<Index> items)
      : intervals_(std::move(intervals)),
        order_(in_order(intervals_, std::move(items))),
        k_(most_displaced(intervals_, order_)) {
    visit_cliques(intervals_, order_, [&](const auto& clique) { row_entries_ += clique.size(); });
  }

  // The cliques can hold a quadratic number of items in all.
  [[nodiscard]] bool offers(std::string_view name) const override {
    constexpr std::size_t most_row_entries = 2'000'000;
    return name != LinearRows::capability_name || row_entries_ <= most_row_entries;
  }

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    const std::vector<Index> order = in_order(intervals_, {items.begin(), items.end()});
    return std::ranges::adjacent_find(order, [&](Index one, Index next) {
             return intervals_[next].start < intervals_[one].end;
           }) == order.end();
  }

  [[nodiscard]] std::size_t k() const override { return k_; }

  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return std::make_unique<Timeline>(intervals_);
  }

  [[nodiscard]] std::vector<SystemRow> rows() const override {
    std::vector<SystemRow> found;
    visit_cliques(intervals_, order_, [&](const auto& clique) {
      found.push_back({.items = {}, .capacity = 1});
      for (const auto& [end, item] : clique) found.back().items.push_back(item);
    });
    return found;
  }

  [[nodiscard]] std::span<const Interval> intervals() const override { return intervals_; }

 private:
  std::vector<Interval> intervals_;
  std::vector<Index> order_;
  std::size_t k_;
  std::size_t row_entries_ = 0;
};

std::shared_ptr<IndependenceSystem> make_intervals(const Arguments& arguments) {
  const Table& table = arguments.problem().table;
  const std::string start_column = arguments.text("start");
  const std::string end_column = arguments.text("end");
  const std::vector<double> starts = table.numbers(start_column);
  const std::vector<double> ends = table.numbers(end_column);
  std::vector<Interval> intervals;
  std::vector<Index> items;
  for (Index item = 0; item < starts.size(); ++item) {
    if (ends[item] < starts[item]) {
      throw InputError(table.location(item, end_column),
                       "the interval ends at " + std::string(table.texts(end_column)[item]) +
                           ", before it starts at " + std::string(table.texts(start_column)[item]));
    }
    intervals.push_back({.start = starts[item], .end = ends[item]});
    items.push_back(item);
  }
  return std::make_shared<Intervals>(std::move(intervals), std::move(items));
}

}  // namespace

void add_intervals(Registry& registry) {
  registry.add<IndependenceSystem>(
      {.name = "intervals",
       .help = "Intervals of which no two overlap. One may start where another ends.",
       .parameters = {Parameter::text("start", "the column of starts").by_default("start"),
                      Parameter::text("end", "the column of ends").by_default("end")},
       .guarantee = "k = the most disjoint intervals that overlap a single one",
       .thread_safe = true,
       .samples = {{.items = "[{start: 0, end: 2}, {start: 2, end: 3}, {start: 1, end: 5}, {start: "
                             "3, end: 4.5}, {start: 4, end: 7}, {start: 2, end: 2}, {start: 5, "
                             "end: 6}, {start: 0, end: 7}]"}}},
      make_intervals);
}

}  // namespace normpack::set_systems
