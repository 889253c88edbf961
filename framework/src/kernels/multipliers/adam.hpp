#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "kernels/multipliers/multiplier_method.hpp"

namespace normpack::kernels {

// Running means m of a subgradient and v of its square, corrected for their start at 0.
class Moments {
 public:
  explicit Moments(std::size_t count) : means_(count), squares_(count) {}

  void next_round() {
    mean_weight_ += (1 - mean_weight_) * mean_rate;
    square_weight_ += (1 - square_weight_) * square_rate;
  }

  // Takes this round's entry of the subgradient, and returns m / (sqrt(v) + noise).
  double direction(std::size_t i, double entry, double noise) {
    means_[i] += (entry - means_[i]) * mean_rate;
    squares_[i] += ((entry * entry) - squares_[i]) * square_rate;
    return means_[i] / mean_weight_ / (std::sqrt(squares_[i] / square_weight_) + noise);
  }

 private:
  static constexpr double square_rate = 0.01;
  static constexpr double mean_rate = 0.3;

  std::vector<double> means_;
  std::vector<double> squares_;
  double mean_weight_ = 0;
  double square_weight_ = 0;
};

// Projected subgradient steps as in Adam: u_i' = (u_i - rate scale_i m_i / (sqrt(v_i) + noise_i))+,
// with a rate that falls geometrically. It suits very many multipliers and noisy subgradients.
class Adam : public MultiplierMethod {
 public:
  Adam(const std::vector<double>& start, std::size_t steps, double first_rate, double last_rate)
      : MultiplierMethod(start),
        moments_(start.size()),
        steps_left_(steps),
        rate_(first_rate),
        decay_(std::pow(last_rate / first_rate, 1 / static_cast<double>(steps))) {}

  bool observe(const Observation& seen) final {
    moments_.next_round();
    move(seen, rate_);
    rate_ *= decay_;
    return --steps_left_ > 0;
  }

 protected:
  [[nodiscard]] double direction(const Observation& seen, std::size_t i, double noise) {
    return moments_.direction(i, seen.subgradient[i], noise);
  }
  void lower(const Observation& seen, std::size_t i, double length, double noise) {
    next_point()[i] = std::max(0.0, point()[i] - (length * direction(seen, i, noise)));
  }

 private:
  // Moves each multiplier, at a scale that only the relaxation knows.
  virtual void move(const Observation& seen, double rate) = 0;

  Moments moments_;
  std::size_t steps_left_;
  double rate_;
  double decay_;
};

}  // namespace normpack::kernels
