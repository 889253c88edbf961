#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "kernels/multipliers/multiplier_method.hpp"

namespace normpack::kernels {

// Kelley's cutting planes in a box: u' = argmin max_k L(u_k) + g_k (u - u_k) over |u - best| <= r,
// where r triples when the box binds. The master LP is a dense simplex, so it suits few
// multipliers.
class Kelley final : public MultiplierMethod {
 public:
  // It gives up once the bound is at most `cutoff` or cannot get there, or after `most_cuts`.
  Kelley(const std::vector<double>& start, double cutoff, std::size_t most_cuts)
      : MultiplierMethod(start), cutoff_(cutoff), most_cuts_(most_cuts), best_point_(start) {}

  bool observe(const Observation& seen) override;

  // The least value plus margin so far, and that margin and point.
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] double margin() const { return margin_; }
  [[nodiscard]] const std::vector<double>& best_point() const { return best_point_; }
  // Each observed point's dual price in the last master LP, which gives a fractional solution.
  [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

 private:
  struct Cut {
    std::vector<double> point;
    double value = 0;
    std::vector<double> subgradient;

    [[nodiscard]] double at(std::span<const double> other) const;
  };

  // Sets the next point and the shares, and returns whether the box binds.
  bool solve_master();

  double cutoff_;
  std::size_t most_cuts_;
  std::vector<Cut> cuts_;
  std::vector<double> shares_;
  double radius_ = 0;
  std::vector<double> best_point_;
  double bound_ = std::numeric_limits<double>::infinity();
  double margin_ = 0;
};

}  // namespace normpack::kernels
