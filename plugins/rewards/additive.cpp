#include <memory>
#include <utility>
#include <vector>

#include "columns.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/listed_rewards.hpp"
#include "rewards.hpp"

namespace normpack::rewards {

std::shared_ptr<Reward> additive_reward(std::vector<double> rewards) {
  return std::make_shared<ListedRewards>(std::move(rewards));
}

void add_additive(Registry& registry) {
  registry.add<Reward>(
      {.name = "additive",
       .help = "The sum of the chosen items' `reward` column.",
       .priority = 100,
       .scope = Scope::both,
       .thread_safe = true},
      [](const Arguments& arguments) {
        return additive_reward(summable_amounts(arguments.problem().table, "reward"));
      });
}

}  // namespace normpack::rewards
