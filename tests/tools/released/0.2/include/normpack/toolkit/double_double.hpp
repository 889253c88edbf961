#pragma once

#include <compare>

namespace normpack {

// A finite number as the sum of two doubles, for totals that are added to, subtracted and compared
// with about twice the digits. `long double` is no wider than `double` on some platforms.
class DoubleDouble {
 public:
  DoubleDouble(double number = 0) : high_(number) {}  // NOLINT(*-explicit-*): it loses nothing

  [[nodiscard]] double value() const { return high_; }

  friend DoubleDouble operator+(DoubleDouble one, DoubleDouble other) {
    const DoubleDouble sum = two_sum(one.high_, other.high_);
    return two_sum(sum.high_, sum.low_ + (one.low_ + other.low_));
  }
  friend DoubleDouble operator-(DoubleDouble one, DoubleDouble other) {
    return one + DoubleDouble(-other.high_, -other.low_);
  }
  DoubleDouble& operator+=(DoubleDouble other) { return *this = *this + other; }
  DoubleDouble& operator-=(DoubleDouble other) { return *this = *this - other; }

  friend std::partial_ordering operator<=>(const DoubleDouble&, const DoubleDouble&) = default;

 private:
  DoubleDouble(double high, double low) : high_(high), low_(low) {}

  // The rounded sum and its exact error (Knuth).
  static DoubleDouble two_sum(double one, double other) {
    const double sum = one + other;
    const double part = sum - one;
    return {sum, (one - (sum - part)) + (other - part)};
  }

  double high_;
  double low_ = 0;
};

}  // namespace normpack
