#include "auto/minimum/limit_bisection.hpp"

#include <algorithm>
#include <numeric>

namespace normpack::automatic {

double LimitBisection::pick(double lowest, double highest) {
  const auto middle = [&](double low, double high) {
    return std::min(highest, round_up_(std::midpoint(low, high)));
  };
  if (highest_open_ >= lowest && lowest_open_ <= highest) {
    const double resolution = (highest - lowest) / 5;
    const bool can_prove = lowest_open_ - lowest > resolution;
    const bool can_find = highest - highest_open_ > resolution;
    is_turn_of_proofs_ = can_prove && (!can_find || !is_turn_of_proofs_);
    if (is_turn_of_proofs_) {
      const double limit = middle(lowest, lowest_open_);
      return limit < lowest_open_ ? limit : lowest;
    }
    if (can_find) {
      const double limit = middle(highest_open_, highest);
      return limit > highest_open_ ? limit : highest;
    }
    work_ = 3 * std::min(work_, std::uint64_t{1} << 60U);
  }
  lowest_open_ = HUGE_VAL;
  highest_open_ = -HUGE_VAL;
  return middle(lowest, highest);
}

void LimitBisection::leave_open(double limit) {
  lowest_open_ = std::min(lowest_open_, limit);
  highest_open_ = std::max(highest_open_, limit);
}

}  // namespace normpack::automatic
