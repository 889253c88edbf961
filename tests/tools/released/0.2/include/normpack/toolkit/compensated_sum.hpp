#pragma once

#include <cmath>

namespace normpack {

// A sum whose rounding error does not grow with the number of terms (Neumaier's compensation).
// A plain sum of a million terms can be off by more than a budget's tolerance.
class CompensatedSum {
 public:
  void add(double term) {
    const double next = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - next) + term : (term - next) + sum_;
    sum_ = next;
  }

  [[nodiscard]] double value() const { return std::isfinite(sum_) ? sum_ + lost_ : sum_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

}  // namespace normpack
