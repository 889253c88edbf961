#include "kernels/knapsack/linear_knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/knapsack/cardinality_bound.hpp"
#include "kernels/knapsack/core_states.hpp"
#include "kernels/knapsack/knapsack_items.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

class CoreSearch {
 public:
  CoreSearch(const BudgetedQuery& query, const kernels::WorkMeter& meter)
      : query_(&query),
        meter_(&meter),
        knapsack_(kernels::knapsack_items(query)),
        origin_(query.capacity > 0x1p52 ? knapsack_.capacity : 0) {
    start_from_greedy();
  }

  [[nodiscard]] bool complete() const {
    return upper_bound_ <= std::max(cutoff(0), (1 + query_->epsilon) * best_reward_);
  }

  // Tells the meter of the states since the last call.
  [[nodiscard]] bool is_stopped() {
    constexpr std::uint64_t work_per_state = 10;
    const std::size_t states = work_ - metered_;
    metered_ = work_;
    return (*meter_)(work_per_state * states);
  }

  void search(std::size_t most_states) {
    const std::vector<kernels::KnapsackItem>& items = knapsack_.items;
    kernels::CoreStates core(greedy_weight_ - origin_, greedy_reward_);
    kernels::CoreStates::Thinning dropped;
    // The core is the items from `first` up to `end`.
    for (std::size_t first = break_item_, end = break_item_; !core.states().empty();) {
      if (first == 0 && end == items.size()) break;
      const bool adding =
          first == 0 || (end < items.size() && end - break_item_ <= break_item_ - first);
      const std::size_t next = adding ? end++ : --first;
      if (bound_with_flip(items[next]) <= cutoff(query_->epsilon / 2)) continue;

      const kernels::CoreStates::Outlook outlook{
          .capacity = knapsack_.capacity - origin_,
          .gain_rate = end < items.size() ? items[end].density : 0,
          .loss_rate = first > 0 ? items[first - 1].density : infinity};
      const double sign = adding ? 1 : -1;
      core.branch(static_cast<Index>(next), sign * items[next].weight, sign * items[next].reward,
                  outlook, cutoff(query_->epsilon / 2));
      take_best_state(core);
      if (complete() || must_stop(core, most_states)) return;
      if (core.states().size() > most_states) {
        const kernels::CoreStates::Thinning thinning = core.thin(most_states / 2, outlook);
        dropped.loss += thinning.loss;
        dropped.best_bound = std::max(dropped.best_bound, thinning.best_bound);
      }
    }
    const double searched = cutoff(query_->epsilon / 2);
    const double thinned = std::min(searched + dropped.loss, dropped.best_bound);
    tighten(thinned > searched ? thinned + margin_ : searched);
  }

  [[nodiscard]] KnapsackAnswer answer() const {
    std::vector<bool> taken(knapsack_.items.size());
    std::fill_n(taken.begin(), break_item_, true);
    for (const Index flipped : best_flips_) taken[flipped].flip();

    KnapsackAnswer answer;
    answer.items = knapsack_.weightless;
    for (std::size_t i = 0; i < taken.size(); ++i) {
      if (taken[i]) answer.items.push_back(knapsack_.items[i].index);
    }
    std::ranges::sort(answer.items);
    CompensatedSum reward;
    for (const Index item : answer.items) reward.add(query_->rewards[item]);
    answer.reward = reward.value();
    const double above = upper_bound_ <= cutoff(0) ? 0 : upper_bound_ - best_reward_;
    answer.upper_bound = answer.reward + (above * knapsack_.reward_step);
    answer.complete = complete();
    return answer;
  }

 private:
  void start_from_greedy() {
    const std::vector<kernels::KnapsackItem>& items = knapsack_.items;
    CompensatedSum weight;
    CompensatedSum reward;
    for (; break_item_ < items.size(); ++break_item_) {
      if (weight.value() + items[break_item_].weight > knapsack_.capacity) break;
      weight.add(items[break_item_].weight);
      reward.add(items[break_item_].reward);
    }
    greedy_weight_ = weight.value();
    upper_bound_ = best_reward_ = greedy_reward_ = reward.value();
    if (break_item_ == items.size()) return;

    double room = knapsack_.capacity - greedy_weight_;
    relaxed_reward_ =
        greedy_reward_ + (items[break_item_].reward * (room / items[break_item_].weight));
    margin_ = 16 * std::numeric_limits<double>::epsilon() * relaxed_reward_;
    for (std::size_t i = break_item_; i < items.size(); ++i) {
      if (items[i].weight > room) continue;
      room -= items[i].weight;
      best_reward_ += items[i].reward;
      best_flips_.push_back(static_cast<Index>(i));
    }
    upper_bound_ = infinity;
    tighten(relaxed_reward_ + margin_);
  }

  // A computed bound at or below this cannot beat the best by more than the share.
  [[nodiscard]] double cutoff(double share) const {
    const double tie =
        knapsack_.integer_rewards ? std::max(0.0, 1 - (2 * margin_) - 1e-6) : margin_;
    return best_reward_ + std::max(tie, share * best_reward_);
  }

  void tighten(double bound) {
    upper_bound_ = std::min(upper_bound_, knapsack_.integer_rewards ? std::floor(bound) : bound);
  }

  [[nodiscard]] double bound_with_flip(const kernels::KnapsackItem& item) const {
    const double price = knapsack_.items[break_item_].density;
    return relaxed_reward_ - std::abs(item.reward - (price * item.weight));
  }

  void take_best_state(const kernels::CoreStates& core) {
    const auto states = core.states();
    const auto over = std::ranges::upper_bound(states, knapsack_.capacity - origin_, {},
                                               &kernels::CoreStates::State::weight);
    if (over == states.begin() || std::prev(over)->reward <= best_reward_) return;
    best_reward_ = std::prev(over)->reward;
    best_flips_ = core.flipped_items(*std::prev(over));
  }

  // Also computes the cardinality bound, once the states have cost as much as it does.
  bool must_stop(const kernels::CoreStates& core, std::size_t most_states) {
    work_ += core.states().size();
    if (work_ > next_count_bound_ + (16 * knapsack_.items.size())) {
      tighten(std::max(best_reward_, kernels::cardinality_bound(knapsack_, best_reward_)));
      next_count_bound_ = 8 * work_;
    }
    constexpr std::size_t work_between_checks = 1 << 14;
    if (work_ < next_check_) return complete();
    next_check_ = work_ + work_between_checks;
    constexpr std::size_t records_a_state = 8;
    const std::size_t spare_records = query_->stop.memory_limit / 2048;
    return complete() || is_stopped() ||
           core.record_count() > (records_a_state * most_states) + spare_records;
  }

  const BudgetedQuery* query_;
  const kernels::WorkMeter* meter_;
  kernels::KnapsackItems knapsack_;
  // The states count their weights from here. One that may yet fit can weigh twice the capacity,
  // and integers must stay below 2^53 to be exact.
  double origin_;
  std::size_t break_item_ = 0;  // the greedy solution is the items before this one
  double greedy_weight_ = 0;
  double greedy_reward_ = 0;
  double relaxed_reward_ = 0;
  double margin_ = 0;  // for rounding in a bound

  std::vector<Index> best_flips_;
  double best_reward_ = 0;
  double upper_bound_ = 0;

  std::size_t work_ = 0;  // in states
  std::size_t metered_ = 0;
  std::size_t next_check_ = 0;
  std::size_t next_count_bound_ = 0;
};

}  // namespace

KnapsackAnswer solve_linear_knapsack(const BudgetedQuery& query, const KnapsackOptions& options) {
  return kernels::solve_metered_knapsack(
      query, options, [&](std::uint64_t /*work*/) { return query.stop.requested(); });
}

KnapsackAnswer kernels::solve_metered_knapsack(const BudgetedQuery& query,
                                               const KnapsackOptions& options,
                                               const WorkMeter& meter) {
  CoreSearch search(query, meter);
  // The lists double as they grow, and others need memory too. Longer ones would overrun a stop.
  const std::size_t affordable = std::min(query.stop.memory_limit / 1024, std::size_t{1} << 24);
  const std::size_t most_states =
      std::max<std::size_t>(std::min(options.most_states, affordable), 2);
  constexpr std::size_t first_states = 1 << 10;
  for (std::size_t states = std::min(first_states, most_states);
       !search.complete() && !search.is_stopped(); states = std::min(4 * states, most_states)) {
    if (options.on_progress) options.on_progress(search.answer());
    search.search(states);
    if (states == most_states) break;
  }
  return search.answer();
}

}  // namespace normpack
