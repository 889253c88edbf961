#include <algorithm>
#include <atomic>
#include <cmath>

#include "host/guards/kinds.hpp"
#include "normpack/reward_shapes.hpp"
#include "normpack/signed_rewards.hpp"

namespace normpack::host {
namespace {

class RewardStateGuard final : public RewardState {
 public:
  RewardStateGuard(std::unique_ptr<RewardState> inner, Watch watch)
      : inner_(std::move(inner)), watch_(std::move(watch)) {
    watch_.require(inner_ != nullptr, "gave no state");
  }
  RewardStateGuard(const RewardStateGuard&) = delete;
  RewardStateGuard& operator=(const RewardStateGuard&) = delete;
  ~RewardStateGuard() override { watch_.release(inner_); }

  [[nodiscard]] double gain(Index item) override {
    return watch_.finite("a gain", [&] { return inner_->gain(item); });
  }
  [[nodiscard]] double loss(Index member) override {
    return watch_.finite("a loss", [&] { return inner_->loss(member); });
  }
  void add(Index item) override {
    watch_([&] { inner_->add(item); });
  }
  void remove(Index member) override {
    watch_([&] { inner_->remove(member); });
  }

 private:
  std::unique_ptr<RewardState> inner_;
  Watch watch_;
};

class CurveGuard final : public ConcaveCurve {
 public:
  CurveGuard(std::shared_ptr<const ConcaveCurve> inner, Watch watch)
      : inner_(std::move(inner)), watch_(std::move(watch)) {}

  [[nodiscard]] double value(double total) const override {
    return watch_.number("a curve's value", [&] { return inner_->value(total); });
  }
  [[nodiscard]] double slope(double total) const override {
    return watch_.number("a curve's slope", [&] { return inner_->slope(total); });
  }
  [[nodiscard]] double best_total(double price) const override {
    return watch_.number("a curve's best total", [&] { return inner_->best_total(price); });
  }

 private:
  std::shared_ptr<const ConcaveCurve> inner_;
  Watch watch_;
};

class RewardGuard final : public Guard<Reward, ItemRewards, IncrementalReward, SumOfTerms,
                                       RewardSummands, RewardCeiling, SignedRewards> {
 public:
  RewardGuard(std::shared_ptr<const Reward> original, Watch calls, std::size_t item_count)
      : Guard(std::move(original), std::move(calls)), item_count_(item_count) {}

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return watch.finite("its value", [&] { return inner->value(items); });
  }

  [[nodiscard]] std::span<const double> item_rewards() const override {
    const auto all = watch([&] { return as<ItemRewards>().item_rewards(); });
    if (!are_rewards_checked_) watch.require_amounts("the items' rewards", all, item_count_);
    are_rewards_checked_ = true;
    return all;
  }

  [[nodiscard]] std::span<const double> signed_rewards() const override {
    const auto all = watch([&] { return as<SignedRewards>().signed_rewards(); });
    if (are_signs_checked_) return all;
    const auto agree = [](double given, double counted) {
      return std::isfinite(given) && std::max(0.0, given) == counted;
    };
    watch.require(
        offers(ItemRewards::capability_name) && std::ranges::equal(all, item_rewards(), agree),
        "gave signed rewards whose positive parts are not its items' rewards");
    are_signs_checked_ = true;
    return all;
  }

  [[nodiscard]] std::unique_ptr<RewardState> empty_state() const override {
    return std::make_unique<RewardStateGuard>(
        watch([&] { return as<IncrementalReward>().empty_state(); }), watch);
  }

  [[nodiscard]] double state_work(std::size_t members) const override {
    return watch.number("its work", [&] { return as<IncrementalReward>().state_work(members); });
  }

  [[nodiscard]] std::vector<RewardTerm> terms() const override {
    std::vector<RewardTerm> all = watch([&] { return as<SumOfTerms>().terms(); });
    for (RewardTerm& term : all) {
      watch.require_items("a term", term.items, item_count_);
      watch.require_amounts("a term's amounts", term.amounts, term.items.size());
      watch.require_amounts("a term's weight", {&term.weight, 1}, 1);
      if (term.curve) term.curve = std::make_shared<CurveGuard>(term.curve, watch);
    }
    return all;
  }

  [[nodiscard]] std::vector<double> summands() const override {
    std::vector<double> all = watch([&] { return as<RewardSummands>().summands(); });
    watch.require_amounts("its summands", all, all.size());
    return all;
  }

  [[nodiscard]] double ceiling() const override {
    return watch.finite("its ceiling", [&] { return as<RewardCeiling>().ceiling(); });
  }

 private:
  std::size_t item_count_;
  mutable std::atomic<bool> are_rewards_checked_ = false;  // callers take the view to cost nothing
  mutable std::atomic<bool> are_signs_checked_ = false;
};

}  // namespace

std::shared_ptr<Reward> guard_reward(std::shared_ptr<const Reward> reward, const Watch& watch,
                                     std::size_t item_count) {
  return std::make_shared<RewardGuard>(std::move(reward), watch, item_count);
}

}  // namespace normpack::host
