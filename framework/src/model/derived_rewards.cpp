#include "model/derived_rewards.hpp"

#include <algorithm>
#include <utility>

#include "normpack/reward_shapes.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/listed_rewards.hpp"

namespace normpack::model {
namespace {

// It counts the members that stand for each original, so a search may hold two for a moment.
class StateOfOriginals final : public RewardState {
 public:
  StateOfOriginals(const Reward& original, std::span<const Index> originals, std::size_t end)
      : inner_(make_state(original)), originals_(originals), held_(end) {}

  [[nodiscard]] double gain(Index item) override {
    if (originals_[item] == absent_item) return 0;
    return held_[originals_[item]] == 0 ? inner_->gain(originals_[item]) : 0;
  }
  [[nodiscard]] double loss(Index member) override {
    if (originals_[member] == absent_item) return 0;
    return held_[originals_[member]] == 1 ? inner_->loss(originals_[member]) : 0;
  }
  void add(Index item) override {
    if (originals_[item] == absent_item) return;
    if (held_[originals_[item]]++ == 0) inner_->add(originals_[item]);
  }
  void remove(Index member) override {
    if (originals_[member] == absent_item) return;
    if (--held_[originals_[member]] == 0) inner_->remove(originals_[member]);
  }

 private:
  std::unique_ptr<RewardState> inner_;
  std::span<const Index> originals_;
  std::vector<Index> held_;
};

class RewardOfOriginals final : public Reward,
                                public IncrementalReward,
                                public SumOfTerms,
                                public RewardSummands,
                                public RewardCeiling {
 public:
  RewardOfOriginals(std::shared_ptr<const Reward> original, std::vector<Index> originals)
      : original_(std::move(original)), originals_(std::move(originals)) {
    for (const Index item : originals_) {
      if (item != absent_item) end_ = std::max(end_, item + std::size_t{1});
    }
  }

  [[nodiscard]] bool offers(std::string_view name) const override {
    return passes_on<IncrementalReward>(name) || passes_on<SumOfTerms>(name) ||
           passes_on<RewardSummands>(name) || passes_on<RewardCeiling>(name);
  }

  [[nodiscard]] double value(std::span<const Index> items) const override {
    std::vector<Index> distinct;
    distinct.reserve(items.size());
    for (const Index item : items) distinct.push_back(originals_[item]);
    std::erase(distinct, absent_item);
    std::ranges::sort(distinct);
    distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
    return original_->value(distinct);
  }

  [[nodiscard]] std::unique_ptr<RewardState> empty_state() const override {
    return std::make_unique<StateOfOriginals>(*original_, originals_, end_);
  }
  [[nodiscard]] double state_work(std::size_t members) const override {
    return 3 + normpack::state_work(*original_, members);
  }

  [[nodiscard]] std::vector<RewardTerm> terms() const override {
    std::vector<std::vector<Index>> standing_for(end_);
    for (Index item = 0; item < originals_.size(); ++item) {
      if (originals_[item] != absent_item) standing_for[originals_[item]].push_back(item);
    }
    std::vector<RewardTerm> derived;
    for (const RewardTerm& term : original_->capability<SumOfTerms>()->terms()) {
      RewardTerm own{.items = {}, .amounts = {}, .weight = term.weight, .curve = term.curve};
      for (std::size_t k = 0; k < term.items.size(); ++k) {
        if (term.items[k] >= end_) continue;
        const std::vector<Index>& items = standing_for[term.items[k]];
        own.items.insert(own.items.end(), items.begin(), items.end());
        own.amounts.resize(own.items.size(), term.amounts[k]);
      }
      if (!own.items.empty()) derived.push_back(std::move(own));
    }
    return derived;
  }

  [[nodiscard]] std::vector<double> summands() const override {
    return original_->capability<RewardSummands>()->summands();
  }
  [[nodiscard]] double ceiling() const override {
    return original_->capability<RewardCeiling>()->ceiling();
  }

 private:
  template <class Capability>
  [[nodiscard]] bool passes_on(std::string_view name) const {
    return name == Capability::capability_name && original_->capability<Capability>() != nullptr;
  }

  std::shared_ptr<const Reward> original_;
  std::vector<Index> originals_;
  std::size_t end_ = 0;  // past the last of the originals
};

}  // namespace

std::shared_ptr<const Reward> listed_rewards(std::vector<double> rewards) {
  return std::make_shared<ListedRewards>(std::move(rewards));
}

std::shared_ptr<const Reward> reward_through(std::shared_ptr<const Reward> original,
                                             std::vector<Index> originals) {
  const auto* additive = original->capability<ItemRewards>();
  if (additive == nullptr) {
    return std::make_shared<RewardOfOriginals>(std::move(original), std::move(originals));
  }
  std::vector<double> rewards;
  rewards.reserve(originals.size());
  for (const Index item : originals) {
    rewards.push_back(item != absent_item ? additive->item_rewards()[item] : 0);
  }
  return listed_rewards(std::move(rewards));
}

}  // namespace normpack::model
