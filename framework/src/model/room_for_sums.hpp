#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "model/exactness.hpp"

namespace normpack::model {

// A solver that keeps running sums can lose a set that just fits, and a limit near 1e15 has next to
// no tolerance of its own. This widens the capacities that such a solver is given, unless all the
// numbers that it sums are integers.
class RoomForSums {
 public:
  RoomForSums() = default;
  explicit RoomForSums(std::span<const double> numbers) : is_needed_(!are_integers(numbers)) {}

  [[nodiscard]] double added_to(double capacity) const {
    return is_needed_ ? std::min(capacity * (1 + 1e-14), std::numeric_limits<double>::max())
                      : capacity;
  }

 private:
  bool is_needed_ = false;
};

}  // namespace normpack::model
