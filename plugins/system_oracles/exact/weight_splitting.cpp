#include "weight_splitting.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>

#include "greedy.hpp"

namespace normpack::oracles {
namespace {

// A path starts at an item that the first matroid can add. It goes from an outside item to a
// blocker in the second matroid, from a member to an item that it blocks in the first, and ends at
// an item that the second can add. An arc's length is the share that its exchange loses.
//
// Blockers are the costly part. They are asked for only when the search reaches an item, and are
// kept until one of them leaves the set. The search gives up when they outgrow the memory.
class WeightSplitting {
 public:
  WeightSplitting(const SystemPointer& first, const SystemPointer& second,
                  const WeightedQuery& query)
      : weights_(query.weights),
        poller_(query.stop),
        most_blockers_(query.stop.memory_limit / 4 / (3 * sizeof(Index))),
        first_(state_holding(first, query.fixed)),
        second_(state_holding(second, query.fixed)),
        order_(heaviest_first(query.weights)),
        nodes_(query.weights.size()),
        labels_(query.weights.size()),
        second_shares_(query.weights.size()),
        is_member_(query.weights.size()),
        level_(order_.empty() ? 0 : weights_[order_.front()]) {}

  SplitOptimum solve() && {
    for (Index end = shortest_path(); !stopped_; end = shortest_path()) {
      shift_shares(end == no_item ? level_ : labels_[end].distance);
      if (end == no_item) break;
      augment(end);
    }
    std::erase_if(order_, [&](Index item) { return !is_member(item); });
    return {.answer = {.items = std::move(order_), .complete = !stopped_},
            .second_shares = std::move(second_shares_)};
  }

 private:
  struct Node {
    std::optional<std::vector<Index>> first_blockers;
    std::optional<std::vector<Index>> second_blockers;  // perhaps out of date
    std::vector<Index> blocks;                          // whose first_blockers hold this member
  };
  // Of the shortest paths, only one with the fewest arcs is sure to keep the set independent.
  struct Label {
    Weight distance = std::numeric_limits<Weight>::max();
    std::uint32_t arcs = 0;
    Index item = no_item;
    Index previous = no_item;
    bool settled = false;

    bool operator>(const Label& other) const {
      return std::tie(distance, arcs) > std::tie(other.distance, other.arcs);
    }
  };
  static bool is_later(const Label& one, const Label& other) { return one > other; }

  [[nodiscard]] bool is_member(Index item) const { return is_member_[item] != 0; }
  [[nodiscard]] Weight first_share(Index item) const {
    return weights_[item] - second_shares_[item];
  }
  // If the item turns out to be blocked, no path to it is shorter than this.
  [[nodiscard]] Label as_start(Index item) const {
    return {.distance = level_ - first_share(item), .item = item};
  }

  // The last item of a shortest path that gains weight, if there is one.
  Index shortest_path() {
    heap_.clear();
    settled_.clear();
    for (const Index item : std::span(order_).first(seen_)) {
      labels_[item] = {};
      if (!is_member(item) && !nodes_[item].first_blockers) reach(as_start(item));
    }
    while (true) {
      if (seen_ < order_.size() && (heap_.empty() || heap_.front() > as_start(order_[seen_]))) {
        reach(as_start(order_[seen_++]));
      }
      stopped_ = poller_.requested() || kept_blockers_ > most_blockers_;
      if (stopped_ || heap_.empty() || heap_.front().distance >= level_) return no_item;
      std::ranges::pop_heap(heap_, is_later);
      const Index item = heap_.back().item;
      heap_.pop_back();
      if (!labels_[item].settled && settle(item)) return item;
    }
  }

  // Returns whether a path ends here.
  bool settle(Index item) {
    if (labels_[item].previous == no_item && !first_->can_add(item)) {
      learn_first_blockers(item);
      return false;
    }
    labels_[item].settled = true;
    settled_.push_back(item);
    if (is_member(item)) {
      for (const Index blocked : nodes_[item].blocks) follow_first(item, blocked);
      return false;
    }
    auto& blockers = nodes_[item].second_blockers;
    if (!blockers || !std::ranges::all_of(*blockers, [&](Index one) { return is_member(one); })) {
      if (second_->can_add(item)) return true;
      if (blockers) kept_blockers_ -= blockers->size();
      blockers = movable_blockers(*second_, item);
    }
    for (const Index member : *blockers) {
      follow(item, member, second_shares_[member] - second_shares_[item]);
    }
    return false;
  }

  void learn_first_blockers(Index item) {
    labels_[item] = {};
    for (const Index member :
         nodes_[item].first_blockers.emplace(movable_blockers(*first_, item))) {
      nodes_[member].blocks.push_back(item);
      if (labels_[member].settled) follow_first(member, item);
    }
  }

  [[nodiscard]] std::vector<Index> movable_blockers(SystemState& state, Index item) {
    std::vector<Index> blockers = state.blockers(item);
    std::erase_if(blockers, [&](Index blocker) { return !is_member(blocker); });
    kept_blockers_ += blockers.size();
    return blockers;
  }

  void follow_first(Index from, Index to) { follow(from, to, first_share(from) - first_share(to)); }

  void follow(Index from, Index to, Weight length) {
    reach({.distance = labels_[from].distance + length,
           .arcs = labels_[from].arcs + 1,
           .item = to,
           .previous = from});
  }

  void reach(const Label& label) {
    Label& best = labels_[label.item];
    if (best.settled || !(best > label)) return;
    best = label;
    heap_.push_back(label);
    std::ranges::push_heap(heap_, is_later);
  }

  // Makes the path's arcs of length 0, and leaves no arc negative.
  void shift_shares(Weight distance) {
    for (const Index item : settled_) second_shares_[item] += distance - labels_[item].distance;
    level_ -= distance;
  }

  void augment(Index end) {
    std::vector<Index> entering;
    std::vector<Index> leaving;
    for (Index item = end; item != no_item; item = labels_[item].previous) {
      (is_member(item) ? leaving : entering).push_back(item);
    }
    for (const Index item : leaving) {
      is_member_[item] = 0;
      first_->remove(item);
      second_->remove(item);
    }
    for (const Index item : entering) {
      is_member_[item] = 1;
      first_->add(item);
      second_->add(item);
    }
    forget_first_blockers(leaving);
  }

  void forget_first_blockers(std::span<const Index> gone) {
    std::vector<bool> has_stale(nodes_.size());
    std::vector<Index> with_stale;
    for (const Index member : gone) {
      for (const Index item : nodes_[member].blocks) {
        const auto blockers = std::exchange(nodes_[item].first_blockers, std::nullopt);
        if (!blockers) continue;
        kept_blockers_ -= blockers->size();
        for (const Index blocker : *blockers) {
          if (!has_stale[blocker]) with_stale.push_back(blocker);
          has_stale[blocker] = true;
        }
      }
    }
    for (const Index member : with_stale) {
      std::erase_if(nodes_[member].blocks,
                    [&](Index item) { return !nodes_[item].first_blockers; });
    }
  }

  std::span<const Weight> weights_;
  StopPoller poller_;
  std::size_t most_blockers_;
  std::size_t kept_blockers_ = 0;
  std::unique_ptr<SystemState> first_;
  std::unique_ptr<SystemState> second_;
  std::vector<Index> order_;
  std::size_t seen_ = 0;  // no search has come to the items after these
  std::vector<Node> nodes_;
  std::vector<Label> labels_;
  std::vector<Weight> second_shares_;
  std::vector<std::uint8_t> is_member_;
  // What a path of length 0 gains. No member's first share is below it, and no start's above.
  Weight level_;
  std::vector<Label> heap_;
  std::vector<Index> settled_;
  bool stopped_ = false;
};

}  // namespace

SplitOptimum split_weights(const SystemPointer& first, const SystemPointer& second,
                           const WeightedQuery& query) {
  return WeightSplitting(first, second, query).solve();
}

}  // namespace normpack::oracles
