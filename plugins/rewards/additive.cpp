#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "columns.hpp"
#include "normpack/problem.hpp"
#include "normpack/signed_rewards.hpp"
#include "normpack/toolkit/listed_rewards.hpp"
#include "rewards.hpp"

namespace normpack::rewards {
namespace {

std::vector<double> positive_parts(std::vector<double> numbers) {
  for (double& number : numbers) number = std::max(0.0, number);
  return numbers;
}

class WithNegatives final : public Reward, public ItemRewards, public SignedRewards {
 public:
  explicit WithNegatives(std::vector<double> rewards)
      : signed_(std::move(rewards)), positive_(positive_parts(signed_)) {}

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return positive_.value(items);
  }
  [[nodiscard]] std::span<const double> item_rewards() const override {
    return positive_.item_rewards();
  }
  [[nodiscard]] std::span<const double> signed_rewards() const override { return signed_; }

 private:
  std::vector<double> signed_;
  ListedRewards positive_;
};

std::shared_ptr<Reward> make_additive(const Arguments& arguments) {
  const Table& table = arguments.problem().table;
  if (table.row_count() == 0) return additive_reward({});
  std::vector<double> rewards = table.numbers("reward");
  // Only the positive ones are summed in a solution that is found.
  require_summable(table, "reward", positive_parts(rewards));
  if (std::ranges::min(rewards) >= 0) return additive_reward(std::move(rewards));
  return std::make_shared<WithNegatives>(std::move(rewards));
}

}  // namespace

std::shared_ptr<Reward> additive_reward(std::vector<double> rewards) {
  return std::make_shared<ListedRewards>(std::move(rewards));
}

void add_additive(Registry& registry) {
  registry.add<Reward>({.name = "additive",
                        .help = "The sum of the chosen items' `reward` column.",
                        .priority = 100,
                        .scope = Scope::both,
                        .thread_safe = true},
                       make_additive);
}

}  // namespace normpack::rewards
