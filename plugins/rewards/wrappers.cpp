// sum_of and opaque: rewards made of others.

#include <algorithm>
#include <cmath>
#include <utility>

#include "columns.hpp"
#include "normpack/problem.hpp"
#include "normpack/signed_rewards.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "rewards.hpp"
#include "summed_state.hpp"
#include "term_reward.hpp"

namespace normpack::rewards {
namespace {

struct Weighted {
  std::shared_ptr<const Reward> reward;
  double weight = 1;
};

template <class Capability>
bool has(const Weighted& part) {
  return part.reward->capability<Capability>() != nullptr;
}

// None unless every part has some, and they and the weights are integers.
std::vector<double> summands_of(const std::vector<Weighted>& parts) {
  std::vector<double> all;
  for (const auto& [reward, weight] : parts) {
    std::vector<double> own;
    if (const auto* additive = reward->capability<ItemRewards>()) {
      own.assign(additive->item_rewards().begin(), additive->item_rewards().end());
    } else if (const auto* listed = reward->capability<RewardSummands>()) {
      own = listed->summands();
    } else {
      return {};
    }
    if (!are_integers(own) || weight != std::floor(weight)) return {};
    for (const double summand : own) all.push_back(weight * summand);
  }
  return all;
}

std::vector<RewardTerm> terms_of(const std::vector<Weighted>& parts) {
  std::vector<RewardTerm> all;
  for (const auto& [reward, weight] : parts) {
    if (const auto* additive = reward->capability<ItemRewards>()) {
      const std::span<const double> rewards = additive->item_rewards();
      for (Index item = 0; item < rewards.size(); ++item)
        all.push_back({{item}, {rewards[item]}, weight});
      continue;
    }
    for (RewardTerm& term : reward->capability<SumOfTerms>()->terms()) {
      term.weight *= weight;
      all.push_back(std::move(term));
    }
  }
  return all;
}

// For parts of which some have no terms.
class WeightedSum final : public Reward,
                          public IncrementalReward,
                          public RewardSummands,
                          public RewardCeiling {
 public:
  WeightedSum(std::vector<Weighted> parts, std::size_t item_count)
      : parts_(std::move(parts)), summands_(summands_of(parts_)), item_count_(item_count) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    if (name == RewardCeiling::capability_name)
      return std::ranges::any_of(parts_, has<RewardCeiling>);
    return name != RewardSummands::capability_name || !summands_.empty();
  }

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return weighted([&](const Reward& reward) { return reward.value(items); });
  }
  [[nodiscard]] double ceiling() const override {
    return weighted([&](const Reward& reward) { return reward_ceiling(reward, item_count_); });
  }
  [[nodiscard]] std::vector<double> summands() const override { return summands_; }

  [[nodiscard]] std::unique_ptr<RewardState> empty_state() const override {
    std::vector<SummedState::Part> states;
    states.reserve(parts_.size());
    for (const auto& [reward, weight] : parts_) states.push_back({make_state(*reward), weight});
    return std::make_unique<SummedState>(std::move(states));
  }
  [[nodiscard]] double state_work(std::size_t members) const override {
    double work = 0;
    for (const Weighted& part : parts_) work += normpack::state_work(*part.reward, members);
    return work;
  }

 private:
  template <class Measure>
  [[nodiscard]] double weighted(const Measure& measure) const {
    CompensatedSum sum;
    for (const auto& [reward, weight] : parts_) sum.add(weight * measure(*reward));
    return sum.value();
  }

  std::vector<Weighted> parts_;
  std::vector<double> summands_;
  std::size_t item_count_;
};

// Inside another reward, an item that loses could still be worth choosing.
std::vector<std::shared_ptr<const Reward>> monotone_parts(const Arguments& arguments) {
  auto rewards = arguments.components<Reward>("of");
  for (const auto& reward : rewards) {
    if (reward->capability<SignedRewards>() == nullptr) continue;
    const std::span<const double> each = signed_rewards_of(*reward);
    const auto row = static_cast<std::size_t>(std::ranges::min_element(each) - each.begin());
    throw InputError(arguments.problem().table.location(row, "reward"),
                     "found a reward below 0, which only a plain additive reward may have; "
                     "inside sum_of or opaque each must be at least 0");
  }
  return rewards;
}

std::shared_ptr<Reward> make_sum_of(const Arguments& arguments) {
  const auto rewards = monotone_parts(arguments);
  const std::vector<double> weights = read_weights(arguments, rewards.size(), "reward");
  std::vector<Weighted> parts;
  for (std::size_t k = 0; k < rewards.size(); ++k) {
    if (weights[k] > 0) parts.push_back({rewards[k], weights[k]});
  }
  const std::size_t item_count = arguments.problem().ids.size();
  auto sum = std::make_shared<WeightedSum>(parts, item_count);
  if (!std::isfinite(sum->ceiling())) {
    arguments.reject(
        "weights",
        "all the items together earn more than a number can hold (1.8e308); give smaller weights");
  }
  if (std::ranges::all_of(parts, has<ItemRewards>))
    return additive_reward(rewards_alone(*sum, item_count));
  const auto has_terms = [](const Weighted& part) {
    return has<SumOfTerms>(part) || has<ItemRewards>(part);
  };
  if (!std::ranges::all_of(parts, has_terms)) return sum;
  return term_reward(arguments, terms_of(parts), sum->summands());
}

// It keeps a ceiling, without which a run would start by valuing all the items together.
class Opaque final : public Reward, public RewardCeiling {
 public:
  explicit Opaque(std::shared_ptr<const Reward> inner) : inner_(std::move(inner)) {}

  [[nodiscard]] bool offers(std::string_view /*name*/) const override {
    return inner_->capability<RewardCeiling>() != nullptr;
  }
  [[nodiscard]] double ceiling() const override {
    return inner_->capability<RewardCeiling>()->ceiling();
  }

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return inner_->value(items);
  }

 private:
  std::shared_ptr<const Reward> inner_;
};

}  // namespace

void add_wrappers(Registry& registry) {
  registry.add<Reward>(
      {.name = "sum_of",
       .help = "A weighted sum of other rewards.",
       .parameters = {Parameter::components("of", Reward::kind, "the rewards"),
                      Parameter::numbers("weights", "one for each reward; by default 1")
                          .at_least(0)
                          .optional()},
       .thread_safe = true,
       .samples =
           {{"{of: [additive, {type: concave_features, features: [size]}], weights: [0.5, 2]}"}}},
      make_sum_of);
  registry.add<Reward>(
      {.name = "opaque",
       .help = "Shows only the values of another reward.",
       .parameters = {Parameter::component("of", Reward::kind, "the reward inside")},
       .thread_safe = true,
       .samples = {{"{of: {type: concave_features, features: [reward]}}"}}},
      [](const Arguments& arguments) {
        return std::make_shared<Opaque>(monotone_parts(arguments).front());
      });
}

}  // namespace normpack::rewards
