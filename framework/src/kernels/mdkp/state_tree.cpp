#include "kernels/mdkp/state_tree.hpp"

#include <algorithm>

#include "base/indices.hpp"
#include "kernels/mdkp/lanes.hpp"

namespace normpack::kernels::mdkp {

StateTree::StateTree(const Instance& instance, const ClassPrices& prices, const States& states,
                     Monitor& monitor)
    : instance_(&instance),
      multipliers_(prices.multipliers),
      states_(&states),
      monitor_(&monitor),
      height_(instance.height()),
      order_(base::indices_below(states.losses.size())) {
  if (!order_.empty()) add_boxes(0, order_.size());
}

// Splits at the median of the row whose range is worth most.
void StateTree::add_boxes(std::size_t begin, std::size_t end) {
  const std::size_t number = boxes_.size();
  Box& box = boxes_.emplace_back(Box{begin, end});
  corners_.insert(corners_.end(), height_, infinity);
  corners_.insert(corners_.end(), height_, -infinity);
  const auto lowest = std::span(corners_).last(2 * height_);
  const auto highest = std::span(corners_).last(height_);
  const auto members = std::span(order_).subspan(begin, end - begin);
  for (const Index state : members) {
    box.least_loss = std::min(box.least_loss, states_->losses[state]);
    for (std::size_t i = 0; i < height_; ++i) {
      lowest[i] = std::min(lowest[i], states_->slacks[(state * height_) + i]);
      highest[i] = std::max(highest[i], states_->slacks[(state * height_) + i]);
    }
  }
  monitor_->spend(members.size() * (20 + height_));
  constexpr std::size_t most_in_leaf = 6;
  if (members.size() > most_in_leaf) {
    const auto worth = [&](std::size_t i) { return multipliers_[i] * (highest[i] - lowest[i]); };
    std::size_t row = 0;
    for (std::size_t i = 1; i < height_; ++i) row = worth(i) > worth(row) ? i : row;
    const std::size_t half = members.size() / 2;
    std::ranges::nth_element(members, members.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [&](Index state) { return states_->slacks[(state * height_) + row]; });
    add_boxes(begin, begin + half);
    add_boxes(begin + half, end);
  }
  boxes_[number].next = boxes_.size();
}

double StateTree::least_price(std::span<const double> slack, const double* lowest,
                              const double* highest) const {
  const TwoDoubles zero = {};
  TwoDoubles price = {};
  TwoDoubles room = {};
  for (std::size_t i = 0; i < height_; i += 2) {
    const auto own = load<TwoDoubles>(&slack[i]);
    const TwoDoubles least = own + load<TwoDoubles>(lowest + i);
    const TwoDoubles most = own + load<TwoDoubles>(highest + i);
    price += load<TwoDoubles>(&multipliers_[i]) * (least > zero ? least : zero);
    room = most < room ? most : room;
  }
  return std::min(room[0], room[1]) < -1e-9 ? infinity : price[0] + price[1];
}

std::optional<Index> StateTree::partner(double loss, std::span<const double> slack, double& cost) {
  std::optional<Index> found;
  std::uint64_t tests = 0;
  for (std::size_t number = 0; number < boxes_.size(); ++tests) {
    const Box& box = boxes_[number];
    const double* const lowest = &corners_[2 * number * height_];
    if (loss + box.least_loss + least_price(slack, lowest, lowest + height_) >= cost) {
      number = box.next;
      continue;
    }
    if (++number != box.next) continue;
    for (std::size_t k = box.begin; k < box.end; ++k, ++tests) {
      const double* const other = &states_->slacks[order_[k] * height_];
      const double total = loss + states_->losses[order_[k]] + least_price(slack, other, other);
      if (total >= cost) continue;
      std::vector<double> sum(slack.begin(), slack.end());
      add_multiple(sum, 1, {other, height_});
      if (!instance_->may_fit(sum)) continue;
      cost = total;
      found = order_[k];
    }
  }
  monitor_->spend(tests * (8 + height_));
  return found;
}

}  // namespace normpack::kernels::mdkp
