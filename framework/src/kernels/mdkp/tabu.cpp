#include "kernels/mdkp/tabu.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <vector>

#include "kernels/mdkp/lanes.hpp"

namespace normpack::kernels::mdkp {
namespace {

using FourFloats = float __attribute__((vector_size(16)));

class TabuSearch {
 public:
  TabuSearch(const Relaxation& relaxation, std::span<const Index> start, base::QuickRandom& random,
             Monitor& monitor)
      : relaxation_(&relaxation),
        instance_(relaxation.instance),
        monitor_(&monitor),
        random_(&random),
        height_((instance_->row_count() + 3) / 4 * 4),
        cutoff_(monitor.cutoff() / instance_->unit()),
        totals_(relaxation.base),
        visited_(std::size_t{1} << hash_bits),
        room_(height_) {
    set_penalties();
    const double size =
        (12 + static_cast<double>(std::min<std::size_t>(instance_->row_count(), 40))) *
        (1 + (1.5 * random.fraction()));
    std::vector<Index> core = relaxation.core(static_cast<std::size_t>(size), monitor);
    const std::vector<Index> flips =
        start.empty() ? std::vector<Index>() : relaxation.flipped(start);
    for (const Index item : flips) {
      totals_.add(*instance_, item, relaxation.flip_sign(item));
      if (std::ranges::find(core, item) != core.end()) continue;
      (static_cast<double>(core.size()) < 2 * size ? core : fixed_flips_).push_back(item);
    }
    // Each side has a blank member, so that adding and dropping are swaps too.
    members_.emplace_back();
    weights_.resize(height_);
    inside_ = outside_ = {0};
    for (const Index item : core) {
      const bool is_taken = relaxation.is_in_base(item) != std::ranges::binary_search(flips, item);
      (is_taken ? inside_ : outside_).push_back(static_cast<Index>(members_.size()));
      members_.push_back({.item = item,
                          .profit = static_cast<float>(instance_->profit(item)),
                          .hash = random.below(visited_.size())});
      for (std::size_t i = 0; i < height_; ++i) {
        weights_.push_back(weighted(i, instance_->weights(item)));
      }
    }
    monitor.spend(20'000 + (5 * instance_->item_count()));
  }

  void run(std::optional<std::size_t> count, std::uint64_t work) {
    count_ = count;
    const std::uint64_t last_work = monitor_->work() + work;
    while (monitor_->work() < last_work && !monitor_->is_stopped()) {
      visited_[hash_] = true;
      const Move move = best_move();
      if (move.leaving == 0 && move.entering == 0) break;
      make(move);
      constexpr float rate = 1.01F;
      factor_ =
          std::clamp(totals_.profit > cutoff_ ? factor_ * rate : factor_ / rate, 1.0F, 300.0F);
    }
    if (best_flips_) {
      monitor_->spend(5 * instance_->item_count());
      monitor_->offer(relaxation_->flipped(*best_flips_));
    }
  }

 private:
  static constexpr unsigned hash_bits = 20;

  struct Member {
    Index item = 0;
    float profit = 0;
    Index hash = 0;
  };
  struct Move {
    Index leaving = 0;  // members
    Index entering = 0;
    float value = -std::numeric_limits<float>::infinity();
  };

  // A row with no multiplier must still resist.
  void set_penalties() {
    const std::vector<double>& multipliers = relaxation_->multipliers;
    const double mean = std::accumulate(multipliers.begin(), multipliers.end(), 0.0) /
                        static_cast<double>(multipliers.size());
    const double share = 0.3 + (0.4 * random_->fraction());
    for (std::size_t i = 0; i < instance_->row_count(); ++i) {
      penalties_.push_back(((1 - share) * multipliers[i]) + (share * mean) + 1e-9);
    }
  }

  [[nodiscard]] float weighted(std::size_t row, std::span<const double> numbers) const {
    if (row >= penalties_.size()) return 0;
    return static_cast<float>(std::clamp(penalties_[row] * numbers[row], -1e30, 1e30));
  }

  [[nodiscard]] float overload(Index entering) const {
    FourFloats total = {};
    const float* const weights = weights_.data() + (entering * height_);
    for (std::size_t i = 0; i < height_; i += 4) {
      const FourFloats over = load<FourFloats>(weights + i) - load<FourFloats>(&room_[i]);
      total += over > 0 ? over : 0;
    }
    return (total[0] + total[2]) + (total[1] + total[3]);
  }

  // Of the wanted count: 1 if the set has fewer items, and -1 if it has more.
  [[nodiscard]] int missing_items() const {
    const double left_out = totals_.slack[instance_->count_row()];
    const double missing = static_cast<double>(count_.value_or(0)) + left_out -
                           static_cast<double>(instance_->item_count());
    return static_cast<int>(std::clamp(missing, -1.0, 1.0));
  }

  // A move to a feasible set above the cutoff goes before all others.
  [[nodiscard]] Move best_move() {
    const auto needed = static_cast<float>(cutoff_ - totals_.profit);
    slack_.clear();
    for (std::size_t i = 0; i < height_; ++i) slack_.push_back(weighted(i, totals_.slack));
    std::span<const Index> leavers = inside_;
    std::span<const Index> enterers = outside_;
    if (count_) {
      const int missing = missing_items();
      leavers = missing > 0 ? leavers.first(1) : leavers.subspan(1);
      enterers = missing < 0 ? enterers.first(1) : enterers.subspan(1);
    }
    Move best;
    std::uint64_t valued = 0;
    for (const Index leaving : leavers) {
      const Member& out = members_[leaving];
      for (std::size_t i = 0; i < height_; ++i)
        room_[i] = slack_[i] + weights_[(leaving * height_) + i];
      for (const Index entering : enterers) {
        const Member& in = members_[entering];
        const float gain = in.profit - out.profit;
        if (gain <= best.value) continue;
        ++valued;
        const float penalty = overload(entering);
        const bool is_record = penalty <= 1e-6F && gain >= needed - 1e-6F;
        const float value = is_record ? gain + 1e3F : gain - (factor_ * penalty);
        if (value <= best.value || visited_[hash_ ^ out.hash ^ in.hash]) continue;
        best = {leaving, entering, value};
      }
    }
    monitor_->spend(400 + (2 * leavers.size() * (enterers.size() + height_)) +
                    (valued * (5 + (height_ / 3))));
    return best;
  }

  void transfer(Index member, std::vector<Index>& from, std::vector<Index>& to, double sign) {
    if (member == 0) return;
    std::erase(from, member);
    to.push_back(member);
    hash_ ^= members_[member].hash;
    totals_.add(*instance_, members_[member].item, sign);
  }

  void make(const Move& move) {
    transfer(move.leaving, inside_, outside_, -1);
    transfer(move.entering, outside_, inside_, 1);
    if (totals_.profit <= cutoff_ || std::ranges::min(totals_.slack) < 0) return;
    cutoff_ = totals_.profit;
    std::vector<Index>& flips = best_flips_.emplace(fixed_flips_);
    for (const bool is_taken : {true, false}) {
      for (const Index member : is_taken ? inside_ : outside_) {
        const Index item = members_[member].item;
        if (member != 0 && is_taken != relaxation_->is_in_base(item)) flips.push_back(item);
      }
    }
  }

  const Relaxation* relaxation_;
  const Instance* instance_;
  Monitor* monitor_;
  base::QuickRandom* random_;
  std::size_t height_;
  double cutoff_;
  Totals totals_;
  std::vector<bool> visited_;  // by hash
  Index hash_ = 0;
  std::optional<std::size_t> count_;
  float factor_ = 3.5;
  std::optional<std::vector<Index>> best_flips_;
  std::vector<Index> fixed_flips_;
  std::vector<Member> members_;
  std::vector<Index> inside_;
  std::vector<Index> outside_;
  std::vector<double> penalties_;
  // These three are times the penalties.
  std::vector<float> weights_;  // by member
  std::vector<float> slack_;
  std::vector<float> room_;  // once a member has left
};

}  // namespace

void search_with_tabu(const Relaxation& relaxation, std::span<const Index> start,
                      std::optional<std::size_t> count, std::uint64_t work,
                      base::QuickRandom& random, Monitor& monitor) {
  TabuSearch(relaxation, start, random, monitor).run(count, work);
}

}  // namespace normpack::kernels::mdkp
