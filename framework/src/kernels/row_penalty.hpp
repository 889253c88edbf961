#pragma once

#include <algorithm>

namespace normpack::kernels {

// The augmented Lagrangian term with which local search charges one row for its excess e over a
// target: max(0, u + rho e)^2 / 2 rho, for the multiplier u and the stiffness rho.
class RowPenalty {
 public:
  explicit RowPenalty(double multiplier = 0, double stiffness = 0) : multiplier_(multiplier) {
    set_stiffness(stiffness);
  }

  [[nodiscard]] double multiplier() const { return multiplier_; }
  [[nodiscard]] double at(double excess) const {
    const double marginal = std::max(0.0, multiplier_ + (stiffness_ * excess));
    return marginal * marginal * half_inverse_;
  }

  // The method of multipliers, damped: u' = (u + share rho e)+.
  void update_multiplier(double share, double excess) {
    multiplier_ = std::max(0.0, multiplier_ + (share * stiffness_ * excess));
  }
  void set_stiffness(double stiffness) {
    stiffness_ = stiffness;
    half_inverse_ = stiffness > 0 ? 0.5 / stiffness : 0;
  }

 private:
  double multiplier_;
  double stiffness_ = 0;
  double half_inverse_ = 0;  // 1 / 2 rho
};

}  // namespace normpack::kernels
