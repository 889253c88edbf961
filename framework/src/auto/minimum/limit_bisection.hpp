#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

namespace normpack::automatic {

// Picks the limits of a search for the least one that has a solution, where a question may stay
// open. It then bisects the ranges below and above the open ones, and once those are narrow it asks
// again with three times the work.
class LimitBisection {
 public:
  // To the least limit, from the given one on, that could be the answer.
  using RoundUp = std::function<double(double)>;

  LimitBisection(std::uint64_t first_work, RoundUp round_up)
      : work_(first_work), round_up_(std::move(round_up)) {}

  [[nodiscard]] std::uint64_t work() const {
    return work_;
  }  // for the limit that it has just picked

  // None below `lowest` has a solution, and `highest` is the last that would improve on the best.
  [[nodiscard]] double pick(double lowest, double highest);
  void leave_open(double limit);

 private:
  std::uint64_t work_;
  RoundUp round_up_;
  double lowest_open_ = HUGE_VAL;
  double highest_open_ = -HUGE_VAL;
  bool is_turn_of_proofs_ = false;
};

}  // namespace normpack::automatic
