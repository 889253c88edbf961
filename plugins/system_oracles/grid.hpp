#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "exact/weight.hpp"

namespace normpack::oracles {

// Scales positive numbers by a power of two, to integers that sum to at most 2^bits. Integers that
// are small enough stay as they are.
class Grid {
 public:
  Grid(std::span<const double> numbers, int bits) {
    double largest = 0;
    double count = 0;
    bool are_integers = true;
    for (const double number : numbers) {
      if (number <= 0) continue;
      largest = std::max(largest, number);
      are_integers = are_integers && number == std::floor(number);
      ++count;
    }
    if (largest == 0) return;
    exponent_ = bits - (std::ilogb(largest) + 1) - (std::ilogb(count) + 1);
    if (are_integers) exponent_ = std::min(exponent_, 0);
  }

  [[nodiscard]] double scaled(double number) const { return std::ldexp(number, exponent_); }
  [[nodiscard]] Weight down(double number) const { return static_cast<Weight>(scaled(number)); }
  // 0 for a number that is not positive.
  [[nodiscard]] Weight up(double number) const {
    return number > 0 ? static_cast<Weight>(std::max(1.0, std::ceil(scaled(number)))) : 0;
  }

 private:
  int exponent_ = 0;
};

}  // namespace normpack::oracles
