#include "auto/heuristics/several_knapsacks.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace normpack::automatic {
namespace {

class Packing {
 public:
  Packing(std::span<const double> rewards, std::span<const presolve::BudgetRow> rows,
          std::span<const double> multipliers)
      : rewards_(rewards), rows_(rows), surrogate_costs_(rewards.size()), taken_(rewards.size()) {
    const bool has_multipliers =
        std::ranges::any_of(multipliers, [](double multiplier) { return multiplier > 0; });
    for (std::size_t row = 0; row < rows.size(); ++row) {
      room_.push_back(rows[row].capacity);
      multipliers_.push_back(has_multipliers || room_[row] <= 0 ? multipliers[row]
                                                                : 1 / room_[row]);
      for (std::size_t rank = 0; rank < rewards.size(); ++rank) {
        surrogate_costs_[rank] += multipliers_[row] * rows[row].costs[rank];
      }
    }
  }

  void fill_greedily() {
    std::vector<std::pair<double, Index>> order;
    order.reserve(rewards_.size());
    for (Index rank = 0; rank < rewards_.size(); ++rank) {
      order.emplace_back(surrogate_costs_[rank] / rewards_[rank], rank);
    }
    std::ranges::sort(order);
    for (const auto& [cost_ratio, rank] : order) {
      flip(rank);
      if (fits()) continue;
      flip(rank);
      if (break_density_ == 0 && cost_ratio > 0) break_density_ = 1 / cost_ratio;
    }
    work_ += rewards_.size() * (5 * std::bit_width(rewards_.size()) + 4 * rows_.size());
  }

  // Makes the best exchange of up to six core items, while one improves.
  void exchange(const Stop& stop) {
    constexpr int most_rounds = 20;
    for (int round = 0; round < most_rounds && !stop.requested(); ++round) {
      choose_core();
      best_gain_ = 0;
      best_flips_.clear();
      steps_left_ = 120'000 / (5 + rows_.size());
      double ceiling = 0;
      for (std::size_t row = 0; row < rows_.size(); ++row) {
        ceiling += break_density_ * multipliers_[row] * room_[row];
      }
      for (most_flips_ = 2; most_flips_ <= 6 && steps_left_ > 0; ++most_flips_)
        extend(0, 0, ceiling);
      if (best_flips_.empty()) return;
      for (const Index rank : best_flips_) flip(rank);
    }
  }

  [[nodiscard]] Proposal proposal() const {
    Proposal found{.ranks = {}, .work = work_};
    for (Index rank = 0; rank < taken_.size(); ++rank) {
      if (taken_[rank]) found.ranks.push_back(rank);
    }
    return found;
  }

 private:
  struct CoreItem {
    double loss = 0;  // its reduced cost
    Index rank = 0;
  };

  void flip(Index rank) {
    const double sign = taken_[rank] ? 1 : -1;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      room_[row] += sign * rows_[row].costs[rank];
    }
    taken_[rank].flip();
  }

  [[nodiscard]] bool fits() const {
    return std::ranges::all_of(room_, [](double room) { return room >= 0; });
  }

  void choose_core() {
    core_.clear();
    for (Index rank = 0; rank < rewards_.size(); ++rank) {
      const double surplus = rewards_[rank] - (break_density_ * surrogate_costs_[rank]);
      core_.push_back({.loss = taken_[rank] ? surplus : -surplus, .rank = rank});
    }
    constexpr std::ptrdiff_t core_size = 60;
    const auto end = core_.begin() + std::min(core_size, std::ssize(core_));
    std::ranges::partial_sort(core_, end, {}, &CoreItem::loss);
    core_.erase(end, core_.end());
    work_ += 5 * rewards_.size();
  }

  // An exchange gains at most the dual value of the slack, less the reduced costs of its flips.
  void extend(std::size_t first, double gain, double ceiling) {
    if (gain > best_gain_ && fits()) {
      best_gain_ = gain;
      best_flips_ = flips_;
    }
    if (flips_.size() == most_flips_) return;
    for (std::size_t next = first; next < core_.size() && steps_left_ > 0; ++next) {
      const auto [loss, rank] = core_[next];
      if (loss >= 0 && ceiling - loss <= best_gain_) return;
      --steps_left_;
      work_ += 6 + (4 * rows_.size());
      flip(rank);
      flips_.push_back(rank);
      extend(next + 1, gain + (taken_[rank] ? rewards_[rank] : -rewards_[rank]), ceiling - loss);
      flips_.pop_back();
      flip(rank);
    }
  }

  std::span<const double> rewards_;
  std::span<const presolve::BudgetRow> rows_;
  std::vector<double> multipliers_;
  std::vector<double> surrogate_costs_;
  std::vector<bool> taken_;
  std::vector<double> room_;
  double break_density_ = 0;  // reward over surrogate cost, of the break item
  std::uint64_t work_ = 0;

  std::vector<CoreItem> core_;
  std::vector<Index> flips_;
  std::vector<Index> best_flips_;
  double best_gain_ = 0;
  std::size_t most_flips_ = 0;
  std::size_t steps_left_ = 0;
};

}  // namespace

Proposal pack_several_knapsacks(std::span<const double> rewards,
                                std::span<const presolve::BudgetRow> rows,
                                std::span<const double> multipliers, const Stop& stop) {
  Packing packing(rewards, rows, multipliers);
  packing.fill_greedily();
  packing.exchange(stop);
  return packing.proposal();
}

}  // namespace normpack::automatic
