#pragma once

#include <span>

namespace normpack::base {

// The greatest common divisor of numbers written with up to nine decimals. Any sum of them is a
// multiple of it, so a bound on such a sum can be rounded down. For rewards it is the objective
// step.
class CommonStep {
 public:
  CommonStep() = default;  // no step is known, and nothing is rounded
  explicit CommonStep(std::span<const double> numbers);

  // For the same numbers, each multiplied by `unit`.
  [[nodiscard]] CommonStep times(double unit) const;

  // Still a bound, to within the rounding of one division.
  [[nodiscard]] double round_down(double bound) const;
  // Whether a sum that is at most `bound` can be more than `sum`.
  [[nodiscard]] bool leaves_room(double sum, double bound) const;
  // floor(number / step), which is exact for the numbers given. Needs a step.
  [[nodiscard]] double steps_in(double number) const;
  // 0 if none is known.
  [[nodiscard]] double step() const { return units_ / scale_; }

 private:
  double units_ = 0;      // the step, in units of 1 / scale_
  double scale_ = 1;      // a power of ten, or that over a unit
  double cancelled_ = 0;  // the most that signs can cancel in a sum, whose rounding stays
};

}  // namespace normpack::base
