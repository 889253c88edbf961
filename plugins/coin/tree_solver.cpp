#include <CoinError.hpp>
#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "cbc_search.hpp"
#include "normpack/errors.hpp"
#include "normpack/oracles/milp_solver.hpp"
#include "proof_tree.hpp"
#include "solvers.hpp"

namespace normpack::coin {
namespace {

constexpr std::size_t one_dive = 200;

// Returns whether there was memory for all of its nodes.
bool give_cbc_a_turn(ProofTree& tree, std::size_t wanted_nodes, const Stop& stop) {
  if (tree.model().term_columns.empty()) return true;
  const std::size_t nodes = std::min(wanted_nodes, affordable_cbc_nodes(tree.model(), stop));
  if (nodes == 0) return false;
  const std::vector<double> point = point_from_cbc(tree.model(), tree.cutoff(), nodes, stop);
  if (!point.empty()) tree.suggest(point);
  return nodes == wanted_nodes;
}

class TreeSolver final : public MilpSolver {
 public:
  explicit TreeSolver(const Arguments& arguments)
      : nodes_before_cbc_(static_cast<std::size_t>(arguments.integer("cbc_after"))) {}

  [[nodiscard]] MilpAnswer solve(const LinearModel& model,
                                 const MilpOptions& options) const override {
    try {
      ProofTree tree(model, options);
      bool was_cbc_cut_short = false;
      for (std::size_t turn = nodes_before_cbc_; tree.grow(turn); turn *= 8) {
        if (!give_cbc_a_turn(tree, std::max(turn, one_dive), options.stop))
          was_cbc_cut_short = true;
      }
      MilpAnswer answer = tree.answer();
      if (was_cbc_cut_short) answer.was_short_of_memory = true;
      return answer;
    } catch (const CoinError& error) {
      throw RunError("COIN-OR failed in " + error.methodName() + ": " + error.message());
    }
  }

 private:
  std::size_t nodes_before_cbc_;
};

}  // namespace

void add_tree_solver(Registry& registry) {
  registry.add<MilpSolver>(
      {.name = "proof_tree",
       .help = "A branch and bound that proves each step. COIN-OR's CLP solves its LPs, and CBC "
               "suggests points.",
       // Most small models end sooner than CBC could start.
       .parameters = {Parameter::integer("cbc_after", "the nodes before CBC's first turn")
                          .at_least(1)
                          .by_default("50")},
       .guarantee = "exact; its bound is proved from multipliers, with a margin for rounding",
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<TreeSolver>(arguments); });
}

}  // namespace normpack::coin
