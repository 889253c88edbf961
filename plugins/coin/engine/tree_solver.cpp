#include <CoinError.hpp>
#include <algorithm>
#include <cstddef>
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

[[noreturn]] void fail_with(const CoinError& error) {
  throw RunError("COIN-OR failed in " + error.methodName() + ": " + error.message());
}

}  // namespace

MilpAnswer solve_by_proof_tree(const LinearModel& model, const MilpOptions& options,
                               std::size_t nodes_before_cbc) {
  try {
    ProofTree tree(model, options);
    bool was_cbc_cut_short = false;
    for (std::size_t turn = nodes_before_cbc; tree.grow(turn); turn *= 8) {
      if (!give_cbc_a_turn(tree, std::max(turn, one_dive), options.stop)) was_cbc_cut_short = true;
    }
    MilpAnswer answer = tree.answer();
    if (was_cbc_cut_short) answer.was_short_of_memory = true;
    return answer;
  } catch (const CoinError& error) {
    fail_with(error);
  }
}

MilpAnswer solve_by_metered_tree(const LinearModel& model, const MilpOptions& options,
                                 const MeteredMilp::Meter& meter) {
  try {
    ProofTree tree(model, options);
    for (std::size_t nodes = 1;; ++nodes) {
      const bool is_open = tree.grow(nodes);
      if (meter(tree.take_work()) || !is_open) return tree.answer();
    }
  } catch (const CoinError& error) {
    fail_with(error);
  }
}

}  // namespace normpack::coin
