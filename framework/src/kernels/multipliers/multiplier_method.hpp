#pragma once

#include <span>
#include <utility>
#include <vector>

namespace normpack::kernels {

// The dual function at one point.
struct Observation {
  double value = 0;
  std::span<const double> subgradient;
  double gap = 0;     // an estimate of how far the least value lies below, which scales the steps
  double margin = 0;  // by how much rounding may have lowered the value
};

// Seeks min L(u) over multipliers u >= 0, for a convex Lagrangian dual function L. The method
// proposes a point, and the caller evaluates it. Every L(u) is a bound, so no bound depends on how
// well a method does.
class MultiplierMethod {
 public:
  explicit MultiplierMethod(std::vector<double> start) : point_(std::move(start)) {}
  virtual ~MultiplierMethod() = default;

  [[nodiscard]] const std::vector<double>& point() const { return point_; }
  // Takes L at point(), and proposes the next. False once the method expects no more progress.
  virtual bool observe(const Observation& seen) = 0;

 protected:
  [[nodiscard]] std::vector<double>& next_point() { return point_; }

 private:
  std::vector<double> point_;
};

}  // namespace normpack::kernels
