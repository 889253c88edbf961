#pragma once

#include <memory>
#include <span>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::rewards {

// The sum of the terms over the problem's items, with a state whose calls read only the item's own
// terms. Amounts and weights of 0 are dropped, and a sum that can overflow is an InputError. With
// no curves it finds its own summands; otherwise it offers those given, if any.
[[nodiscard]] std::shared_ptr<Reward> term_reward(const Arguments& arguments,
                                                  std::vector<RewardTerm> terms,
                                                  std::vector<double> summands = {});
// The same for a problem type, whose arguments have no problem yet.
[[nodiscard]] std::shared_ptr<Reward> term_reward(const Arguments& arguments,
                                                  std::size_t item_count,
                                                  std::vector<RewardTerm> terms,
                                                  std::vector<double> summands = {});

// Products of integers can be summands. Others may round to a step that their sums miss.
[[nodiscard]] bool are_integers(std::span<const double> numbers);

}  // namespace normpack::rewards
