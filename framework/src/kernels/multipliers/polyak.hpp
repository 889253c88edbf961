#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include "kernels/multipliers/multiplier_method.hpp"

namespace normpack::kernels {

// Deflected subgradient steps of Polyak's length: d' = 0.6 d + g and u' = (u - s gap d' / |d'|^2)+,
// where s halves after every third step that finds no lower value. It suits integer subgradients.
class Polyak final : public MultiplierMethod {
 public:
  explicit Polyak(const std::vector<double>& start)
      : MultiplierMethod(start), direction_(start.size()) {}

  bool observe(const Observation& seen) override {
    if (seen.value < least_value_) {
      least_value_ = seen.value;
      failures_ = 0;
    } else if (++failures_ % 3 == 0) {
      step_share_ /= 2;
    }
    double length = 0;
    for (std::size_t i = 0; i < direction_.size(); ++i) {
      direction_[i] = (0.6 * direction_[i]) + seen.subgradient[i];
      if (point()[i] == 0) direction_[i] = std::min(0.0, direction_[i]);
      length += direction_[i] * direction_[i];
    }
    if (length == 0 || seen.gap <= 0 || step_share_ < 0.005) return false;
    const double step = step_share_ * seen.gap / std::max(1.0, length);
    for (std::size_t i = 0; i < direction_.size(); ++i) {
      next_point()[i] = std::max(0.0, point()[i] - (step * direction_[i]));
    }
    return true;
  }

 private:
  std::vector<double> direction_;
  double least_value_ = std::numeric_limits<double>::infinity();
  double step_share_ = 0.5;
  int failures_ = 0;
};

}  // namespace normpack::kernels
