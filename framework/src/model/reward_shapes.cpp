#include "normpack/reward_shapes.hpp"

#include <algorithm>
#include <optional>

#include "base/indices.hpp"

namespace normpack {
namespace {

class AdditiveState final : public RewardState {
 public:
  explicit AdditiveState(std::span<const double> rewards) : rewards_(rewards) {}

  [[nodiscard]] double gain(Index item) override { return rewards_[item]; }
  [[nodiscard]] double loss(Index member) override { return rewards_[member]; }
  void add(Index /*item*/) override {}
  void remove(Index /*member*/) override {}

 private:
  std::span<const double> rewards_;
};

class StateFromValues final : public RewardState {
 public:
  explicit StateFromValues(const Reward& reward) : reward_(&reward) {}

  [[nodiscard]] double gain(Index item) override {
    const double before = current();
    members_.push_back(item);
    const double after = reward_->value(members_);
    members_.pop_back();
    return std::max(0.0, after - before);
  }
  [[nodiscard]] double loss(Index member) override {
    const double before = current();
    move_to_end(member);
    return std::max(0.0, before - reward_->value(std::span(members_).first(members_.size() - 1)));
  }
  void add(Index item) override {
    members_.push_back(item);
    value_.reset();
  }
  void remove(Index member) override {
    move_to_end(member);
    members_.pop_back();
    value_.reset();
  }

 private:
  double current() {
    if (!value_) value_ = reward_->value(members_);
    return *value_;
  }
  void move_to_end(Index member) {
    std::swap(*std::ranges::find(members_, member), members_.back());
  }

  const Reward* reward_;
  std::vector<Index> members_;
  std::optional<double> value_;  // found when first needed
};

}  // namespace

std::unique_ptr<RewardState> make_state(const Reward& reward) {
  if (const auto* additive = reward.capability<ItemRewards>()) {
    return std::make_unique<AdditiveState>(additive->item_rewards());
  }
  if (const auto* own = reward.capability<IncrementalReward>()) return own->empty_state();
  return std::make_unique<StateFromValues>(reward);
}

double state_work(const Reward& reward, std::size_t members) {
  if (reward.capability<ItemRewards>() != nullptr) return 2;
  if (const auto* own = reward.capability<IncrementalReward>()) return own->state_work(members);
  return 100 *
         static_cast<double>(members + 1);  // a guess, since values tell nothing of their cost
}

double reward_ceiling(const Reward& reward, std::size_t item_count) {
  if (const auto* own = reward.capability<RewardCeiling>()) return own->ceiling();
  return reward.value(base::indices_below(item_count));
}

std::vector<double> rewards_alone(const Reward& reward, std::size_t item_count) {
  if (const auto* additive = reward.capability<ItemRewards>()) {
    return {additive->item_rewards().begin(), additive->item_rewards().end()};
  }
  std::vector<double> rewards(item_count);
  for (Index item = 0; item < item_count; ++item) rewards[item] = reward.value({&item, 1});
  return rewards;
}

}  // namespace normpack
