
#include "capped_knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "oracles.hpp"

namespace normpack::single_facility {
namespace {

constexpr double rounding_margin = 1e-13;
constexpr Index no_flip = std::numeric_limits<Index>::max();

class CappedSearch {
 public:
  CappedSearch(const BudgetedQuery& query, std::size_t most_items)
      : query_(query),
        most_items_(most_items),
        origin_(query.capacity > 0x1p52 ? query.capacity : 0),
        priced_(query.rewards.size()) {}

  FacilityAnswer solve() {
    items_ = useful_items(query_);
    if (items_.empty() || most_items_ == 0) return {.items = {}, .upper_bound = 0};
    find_prices();
    const std::vector<Index> start(items_.begin(), items_.begin() + std::ssize(start_set()));
    best_ = {.count = start.size(),
             .weight = sum_over(start, query_.weights) - origin_,
             .reward = sum_over(start, query_.rewards)};
    const double relaxed = priced_bound(best_);
    std::vector<bool> taken(priced_.size());
    for (const Index item : start) taken[item] = true;

    FacilityAnswer answer{.items = {}, .complete = search(taken)};
    for (Index flip = best_.flip; flip != no_flip; flip = flips_[flip].previous) {
      taken[flips_[flip].item].flip();
    }
    std::ranges::copy_if(items_, std::back_inserter(answer.items),
                         [&](Index item) { return taken[item]; });
    const double searched = answer.complete ? cutoff() + thinned_ : relaxed;
    answer.upper_bound = std::min(relaxed, searched) * (1 + rounding_margin);
    return answer;
  }

 private:
  struct State {
    std::size_t count = 0;
    double weight = 0;
    double reward = 0;
    Index flip = no_flip;  // the last one that led here
    bool is_new = false;   // by a flip that is not yet recorded
  };
  struct Flip {
    Index item = 0;
    Index previous = no_flip;
  };

  // Moves the Lagrangian solution for this multiplier a to the front, and says whether it fits.
  bool fits_at(double price) {
    capacity_price_ = price;
    for (const Index item : items_) {
      priced_[item] = query_.rewards[item] - (price * share_of(query_, item));
    }
    count_price_ = 0;
    start_count_ = std::ranges::count_if(items_, [&](Index item) { return priced_[item] > 0; });
    start_count_ = std::min(start_count_, most_items_);
    if (start_count_ < items_.size()) {
      const auto first_out = items_.begin() + static_cast<std::ptrdiff_t>(start_count_);
      std::ranges::nth_element(items_, first_out, {},
                               [&](Index item) { return std::pair(-priced_[item], item); });
      count_price_ = std::max(0.0, priced_[*first_out]);
    }
    return sum_over(start_set(), query_.weights) <= query_.capacity;
  }

  [[nodiscard]] std::span<const Index> start_set() const {
    return std::span(items_).first(start_count_);
  }

  void find_prices() {
    for (const Index item : items_) {
      largest_reward_ = std::max(largest_reward_, query_.rewards[item]);
    }
    if (fits_at(0)) return;
    // A set that does not fit earns less than it pays at this price.
    double fitting =
        2 * largest_reward_ * static_cast<double>(std::min(most_items_, items_.size()));
    double too_low = 0;
    for (int halvings = 0; halvings < 24 && !query_.stop.requested(); ++halvings) {
      const double middle = std::midpoint(too_low, fitting);
      (fits_at(middle) ? fitting : too_low) = middle;
    }
    fits_at(fitting);
  }

  // No set that further flips lead to earns more than this, less the costs of those flips.
  [[nodiscard]] double priced_bound(const State& state) const {
    const double room = capacity_price_ > 0 ? 1 - ((state.weight + origin_) / query_.capacity) : 0;
    return state.reward + (capacity_price_ * room) +
           (count_price_ * (static_cast<double>(most_items_) - static_cast<double>(state.count)));
  }

  [[nodiscard]] double flip_cost(Index item) const {
    return std::abs(priced_[item] - count_price_);
  }

  [[nodiscard]] double cutoff() const {
    return best_.reward * (1 + std::max(query_.epsilon / 2, rounding_margin));
  }

  // A flip holds the states four times, and may double the list of flips.
  [[nodiscard]] bool has_room_to_flip(std::size_t states) const {
    const std::size_t flips = flips_.size() + states;
    return flips < no_flip && (4 * states * sizeof(State)) + (2 * flips * sizeof(Flip)) <=
                                  query_.stop.memory_limit / 4;
  }

  // False if it is cut short.
  bool search(const std::vector<bool>& taken) {
    std::ranges::sort(items_, {}, [&](Index item) { return std::pair(flip_cost(item), item); });
    std::vector<State> states = {best_};
    for (const Index item : items_) {
      const double needed = cutoff() + flip_cost(item);
      std::erase_if(states, [&](const State& state) { return priced_bound(state) <= needed; });
      if (states.empty()) break;
      if (!has_room_to_flip(states.size()) || query_.stop.requested()) return false;
      states = undominated(with_flip(states, item, taken[item]), item);
    }
    return true;
  }

  // Both lists are ordered by count, then by weight.
  [[nodiscard]] std::vector<State> with_flip(const std::vector<State>& states, Index item,
                                             bool leaves) const {
    std::vector<State> flipped = states;
    const double sign = leaves ? -1 : 1;
    for (State& state : flipped) {
      state.count = leaves ? state.count - 1 : state.count + 1;
      state.weight += sign * query_.weights[item];
      state.reward += sign * query_.rewards[item];
      state.is_new = true;
    }
    std::vector<State> both(2 * states.size());
    std::ranges::merge(states, flipped, both.begin(), [](const State& a, const State& b) {
      return std::tie(a.count, a.weight, b.reward) < std::tie(b.count, b.weight, a.reward);
    });
    return both;
  }

  // Among states of one count, a heavier one must earn more by a step. All steps together are
  // epsilon / 2 of the optimum at most, which leaves polynomially many states.
  std::vector<State> undominated(std::vector<State> states, Index item) {
    const double step = query_.epsilon / 2 * std::max(best_.reward, largest_reward_) /
                        ((1 + query_.epsilon) * static_cast<double>(items_.size()));
    thinned_ += step;
    std::size_t kept = 0;
    for (State state : states) {
      const bool has_rival = kept > 0 && states[kept - 1].count == state.count;
      if (has_rival && state.reward <= states[kept - 1].reward + step) continue;
      if (std::exchange(state.is_new, false)) {
        flips_.push_back({item, state.flip});
        state.flip = static_cast<Index>(flips_.size() - 1);
      }
      const bool fits = state.count <= most_items_ && state.weight <= query_.capacity - origin_;
      if (fits && state.reward > best_.reward) best_ = state;
      states[kept++] = state;
    }
    states.resize(kept);
    return states;
  }

  BudgetedQuery query_;
  std::size_t most_items_;
  // States count their weights from here, to keep integers below 2^53 and so exact.
  double origin_;
  std::vector<Index> items_;
  std::vector<double> priced_;  // by item: its reward less the price of its weight
  std::size_t start_count_ = 0;
  double largest_reward_ = 0;
  double capacity_price_ = 0;
  double count_price_ = 0;
  State best_;
  std::vector<Flip> flips_;
  double thinned_ = 0;  // the most reward that dropping close states has lost
};

}  // namespace

FacilityAnswer solve_capped_knapsack(const BudgetedQuery& query, std::size_t most_items) {
  return CappedSearch(query, most_items).solve();
}

}  // namespace normpack::single_facility
