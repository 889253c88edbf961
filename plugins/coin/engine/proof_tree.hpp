#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "frontier.hpp"
#include "incumbent.hpp"
#include "node_lp.hpp"
#include "pseudo_costs.hpp"

namespace normpack::coin {

// A branch and bound that leaves out a part only on a certificate. Where CLP gives none, the node
// is split further, so numerical trouble costs time and never a solution.
class ProofTree {
 public:
  // Both must outlive it.
  ProofTree(const LinearModel& model, const MilpOptions& options);

  // Returns whether there is more to search, and no reason to stop.
  bool grow(std::size_t most_nodes);
  // Takes a point from elsewhere, which keeps the rows to within the tolerance.
  void suggest(std::span<const double> point);

  [[nodiscard]] const ScaledModel& model() const { return lp_.model(); }
  [[nodiscard]] double cutoff() const { return incumbent_.cutoff(); }
  [[nodiscard]] MilpAnswer answer() const;

 private:
  void visit(TreeNode node);
  void enter(const TreeNode& node);
  [[nodiscard]] bool relax(TreeNode& node);
  void learn(const TreeNode& node, double bound);
  [[nodiscard]] bool closes(double bound);
  [[nodiscard]] bool show(std::vector<double> point, double bound);
  [[nodiscard]] std::vector<double> made_integer(std::span<const double> point, double slack) const;
  [[nodiscard]] bool is_integer(std::span<const double> point) const;
  void try_rounding_down();
  [[nodiscard]] std::vector<Narrowing> fix_by_certificate();
  [[nodiscard]] std::optional<int> choose_column(bool has_point) const;
  void settle_leaf(double bound);

  NodeLp lp_;
  Incumbent incumbent_;
  Frontier frontier_;
  PseudoCosts pseudo_costs_;
  Box wanted_;                 // work space
  std::vector<double> shown_;  // the last point that the incumbent took
  std::size_t nodes_ = 0;
  std::size_t ties_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace normpack::coin
