#pragma once

#include <optional>

#include "auto/general/bound/node_solver.hpp"
#include "auto/shared_nodes.hpp"

namespace normpack::automatic {

// Branch and bound on the linear relaxation. A node fixes columns and narrows its profiles by
// reduced cost. It then branches on a profile if the chords hide much of the gap, and otherwise on
// a 0/1 column. A job in a pool is no choice yet, so with pools the tree may end with a gap.
class LpTree {
 public:
  // All must outlive it.
  LpTree(parallel::Worker& worker, const LinearRelaxation& relaxation, const Columns& columns,
         LpNode root);

  [[nodiscard]] bool finished() const { return open_.finished(); }
  // Whether the last step could only move the bound little: it needed a branch on a single column,
  // or refined an LP that had nearly converged.
  [[nodiscard]] bool is_slow() const { return is_slow_; }
  [[nodiscard]] std::optional<Guide> guide() const { return solver_.guide(); }

  // Works on a node and bounds the run. False if other workers hold all the nodes.
  bool step();
  void step_aside() { open_.step_aside(); }

 private:
  struct ProfileSplit : CountProfile::Split {
    std::size_t profile = 0;
    double total_error = 0;  // of all profiles, at their multipliers
  };

  void work_on(LpNode node);
  void fix_by_reduced_cost(LpNode& node, const NodeSolver::Answer& answer);
  void fix_to_one(LpNode& node, Index column) const;
  void offer_rounded(const LpNode& node);
  [[nodiscard]] ProfileSplit best_split(LpNode& node) const;
  [[nodiscard]] std::optional<Index> best_column(const LpNode& node) const;
  void branch(LpNode node, const ProfileSplit& split);

  Run* run_;
  const LinearRelaxation* relaxation_;
  const Columns* columns_;
  NodeSolver solver_;
  SharedNodes<LpNode> open_;
  bool is_slow_ = false;
};

}  // namespace normpack::automatic
