#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "kernels/multipliers/multiplier_method.hpp"

namespace normpack::kernels {

// Barahona and Anbil's volume algorithm. Each step starts at the best point, along a running mean
// of the subgradients: d' = a g + (1 - a) d and u = (u* - s gap d' / |d'|^2)+. The same mean of the
// subproblem's solutions tends to the LP's. It suits many multipliers with cheap subgradients.
class Volume final : public MultiplierMethod {
 public:
  // After `patience` steps in a row that find no lower value, the steps get shorter.
  Volume(const std::vector<double>& start, int patience)
      : MultiplierMethod(start), best_(start), patience_(patience) {}

  [[nodiscard]] const std::vector<double>& best() const { return best_; }
  // The weight a of the last observation in the mean.
  [[nodiscard]] double share() const { return share_; }

  bool observe(const Observation& seen) override {
    const bool is_uphill = mix_in(seen.subgradient);
    if (seen.value < least_value_) {
      least_value_ = seen.value;
      gap_ = seen.gap;
      best_ = point();
      failures_ = 0;
      if (!is_uphill) step_share_ = std::min(2.0, 1.2 * step_share_);
    } else if (++failures_ % patience_ == 0) {
      step_share_ *= 0.6;
      most_share_ = std::max(0.02, 0.85 * most_share_);
    }
    double length = 0;
    for (std::size_t i = 0; i < best_.size(); ++i) {
      if (best_[i] > 0 || direction_[i] < 0) length += direction_[i] * direction_[i];
    }
    if (length == 0 || gap_ <= 0 || step_share_ < 1e-4) return false;
    const double step = step_share_ * gap_ / length;
    for (std::size_t i = 0; i < best_.size(); ++i) {
      next_point()[i] = std::max(0.0, best_[i] - (step * direction_[i]));
    }
    return std::isfinite(step);
  }

 private:
  // With the share that makes the mean shortest. Says whether the step has overshot.
  bool mix_in(std::span<const double> subgradient) {
    if (direction_.empty()) {
      direction_.assign(subgradient.begin(), subgradient.end());
      return false;
    }
    double own = 0;
    double mixed = 0;
    double mean = 0;
    for (std::size_t i = 0; i < direction_.size(); ++i) {
      own += subgradient[i] * subgradient[i];
      mixed += subgradient[i] * direction_[i];
      mean += direction_[i] * direction_[i];
    }
    const double apart = own - (2 * mixed) + mean;
    share_ = std::clamp(apart > 0 ? (mean - mixed) / apart : 1, most_share_ / 10, most_share_);
    for (std::size_t i = 0; i < direction_.size(); ++i) {
      direction_[i] += share_ * (subgradient[i] - direction_[i]);
    }
    return mixed < 0;
  }

  std::vector<double> best_;
  std::vector<double> direction_;
  double least_value_ = HUGE_VAL;
  double gap_ = 0;
  double share_ = 1;
  double most_share_ = 0.2;
  double step_share_ = 0.3;
  int patience_;
  int failures_ = 0;
};

}  // namespace normpack::kernels
