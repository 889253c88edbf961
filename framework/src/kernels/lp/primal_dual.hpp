#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/lp/block_lp.hpp"

namespace normpack::kernels {

struct LpPoint {
  std::vector<double> values;       // by column
  std::vector<double> multipliers;  // by row, at least 0
  double primal_weight = 0;         // the ratio of the dual step to the primal one; 0 if unknown
};

// The primal-dual hybrid gradient method (Chambolle and Pock), whose step T is
//
//   x' = project on the blocks (x + tau (c - y A)),   y' = (y + sigma (A (2 x' - x) - b))+
//
// with reflection, Halpern's anchor and restarts (Lu and Yang), and the scaling and primal weight
// of PDLP (Applegate and others). An iteration is one pass over A. It is quick to a rough optimum
// and slow to an exact one, which suits a bound that holds for any y.
class PrimalDual {
 public:
  // An empty start is 0.
  PrimalDual(BlockLp lp, const LpPoint& start);

  void iterate(std::size_t count);

  [[nodiscard]] LpPoint point() const;
  // An estimate of the optimum from below: the objective, less a charge for the broken rows.
  [[nodiscard]] double primal_estimate() const;
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Iterates {
    void start_at(std::vector<double> first) {
      anchor = current = first;
      stepped = std::move(first);
    }
    // Returns the squared length of the step.
    double advance(std::size_t place, double to, double pull) {
      const double change = to - current[place];
      stepped[place] = to;
      current[place] = ((1 - pull) * (to + change)) + (pull * anchor[place]);
      return change * change;
    }

    std::vector<double> current;
    std::vector<double> stepped;  // T of the last point, which is within its bounds
    std::vector<double> anchor;
  };

  void scale();
  void equilibrate();
  // Returns the length of the step.
  double step();
  void restart();

  BlockLp lp_;  // scaled; a block's columns then sum to at most its `block_scales_`
  std::vector<double> row_scales_;
  std::vector<double> block_scales_;
  double objective_scale_ = 1;
  double primal_weight_ = 1;
  Iterates primal_;
  Iterates dual_;
  std::vector<double> activity_;
  std::vector<double> trial_;
  std::size_t iterations_ = 0;
  std::size_t since_restart_ = 0;
  double first_length_ = 0;
  double last_length_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::kernels
