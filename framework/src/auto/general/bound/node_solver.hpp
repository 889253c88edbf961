#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "auto/general/bound/linear_relaxation.hpp"

namespace normpack::automatic {

struct LpNode {
  [[nodiscard]] static LpNode root_of(const LinearRelaxation& relaxation);

  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] std::string packed() const;
  void unpack(const std::string& bytes);

  std::vector<kernels::Fixing> fixings;  // by column
  std::vector<CountRange> ranges;        // of one profile after the other
  std::shared_ptr<const kernels::LpPoint> point;
  double bound = HUGE_VAL;
  std::size_t iterations = 0;  // spent on it so far
  bool is_root = false;        // no branch leads to it
};

// Solves the LPs of one worker's nodes, roughly.
class NodeSolver {
 public:
  struct Answer {
    double bound = 0;       // at the multipliers of the penalties
    bool is_final = false;  // it has converged, or the node has had all its iterations
    Penalties penalties = {};
  };

  explicit NodeSolver(const LinearRelaxation& relaxation);

  // Lowers the node's bound and moves its point, for one step of limited length. None if the node
  // has no solution.
  [[nodiscard]] std::optional<Answer> solve(Run& run, LpNode& node);
  // At the last node that was solved, if any.
  [[nodiscard]] std::optional<Guide> guide() const;

  // The node's ranges for one of the relaxation's profiles.
  [[nodiscard]] std::span<CountRange> ranges_of(LpNode& node, std::size_t profile) const {
    return std::span(node.ranges)
        .subspan(first_ranges_[profile], relaxation_->profiles[profile].level_count());
  }

 private:
  // Sets the best bound's reduced costs.
  Answer iterate(Run& run, LpNode& node, const kernels::BlockLp& part, kernels::LpPoint& point,
                 std::vector<double>& reduced_costs) const;
  [[nodiscard]] const kernels::BlockLp& lp() const { return own_ ? *own_ : relaxation_->lp; }

  const LinearRelaxation* relaxation_;
  std::optional<kernels::BlockLp> own_;  // if nodes differ in their rows
  std::vector<std::size_t> first_ranges_;
  std::shared_ptr<const kernels::LpPoint> last_;
};

}  // namespace normpack::automatic
