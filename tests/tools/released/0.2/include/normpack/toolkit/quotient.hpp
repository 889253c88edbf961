#pragma once

#include <cmath>
#include <compare>
#include <limits>

namespace normpack {

// The quotient of two finite numbers that are at least 0, such as a reward and a size. As a double
// it could overflow or underflow. Anything over 0 is infinite.
class Quotient {
 public:
  Quotient() = default;  // 0
  Quotient(double above, double below) {
    if (below == 0) {
      exponent_ = far;
      mantissa_ = std::numeric_limits<double>::infinity();
    } else if (const double plain = above / below; std::isnormal(plain)) {
      mantissa_ = std::frexp(plain, &exponent_);
    } else if (above != 0) {
      int high = 0;
      int low = 0;
      mantissa_ = std::frexp(std::frexp(above, &high) / std::frexp(below, &low), &exponent_);
      exponent_ += high - low;
    }
  }

  [[nodiscard]] double times(double factor) const {
    int shift = 0;
    const double product = mantissa_ * std::frexp(factor, &shift);
    return factor == 0 ? 0 : std::ldexp(product, exponent_ + shift);
  }

  std::partial_ordering operator<=>(const Quotient&) const = default;

 private:
  static constexpr int far = 1 << 20;

  int exponent_ = -far;
  double mantissa_ = 0;
};

}  // namespace normpack
