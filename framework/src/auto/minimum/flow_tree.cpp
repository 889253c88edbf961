#include "auto/minimum/flow_tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/effort.hpp"
#include "auto/flow/count_flow.hpp"
#include "auto/minimum/lower_bound.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "parallel/packing.hpp"

namespace normpack::automatic {

std::optional<FlowBound> bound_by_flow(Run& run, const presolve::Domains& domains,
                                       const LinearCosts& linear) {
  // An excluded choice only has to cost more than the incumbent.
  const double most = std::ceil(2 * objective_in(run));
  std::vector<double> rewards(linear.costs.size());
  for (Index item = 0; item < rewards.size(); ++item) {
    if (domains.is_live[item]) rewards[item] = 0 - std::min(linear.costs[item], most);
  }
  const model::Model& model = run::model_of(run);
  const std::optional<FlowOptimum> found = solve_as_flow(run, model, domains, rewards);
  if (!found) return std::nullopt;
  if (found->is_infeasible) return FlowBound{-HUGE_VAL, true};
  CompensatedSum total;
  for (const Index item : found->solution.items) total.add(rewards[item]);
  total.add(-linear.constant);
  run.add_work((effort::offer_work_per_item * found->solution.items.size()) +
               (10 * rewards.size()));
  const bool is_feasible = run.offer(found->solution) || model.faults(found->solution, 1).empty();
  const double bound = total.value() + found->excess;
  const bool is_met = run.reward() >= bound * (1 + 1e-14);
  return FlowBound{is_met ? run.reward() : bound * (1 - 1e-13), is_feasible};
}

std::string FlowTree::Node::packed() const { return parallel::pack_parts(limits, bound); }

void FlowTree::Node::unpack(const std::string& bytes) {
  parallel::unpack_parts(bytes, limits, bound);
}

FlowTree::FlowTree(parallel::Worker& worker, const ChordCosts& chords,
                   const presolve::Domains& domains)
    : run_(&worker.run()),
      chords_(&chords),
      domains_(&domains),
      open_(worker, effort::flow_tree_number, {}) {}

bool FlowTree::step() {
  std::optional<Node> node = open_.next();
  if (node) {
    work_on(std::move(*node));
    open_.report_node_done();
  }
  run_->tighten_bound(open_.bound());
  return node.has_value();
}

void FlowTree::work_on(Node node) {
  if (run_->closes_gap(node.bound)) {
    open_.close(node.bound);
    return;
  }
  run_->count("nodes");
  run_->add_work(chords_->work());
  const std::optional<LinearCosts> linear = chords_->under(node.limits, objective_in(*run_));
  if (!linear) return;
  const std::optional<FlowBound> found = bound_by_flow(*run_, *domains_, *linear);
  if (found) node.bound = std::min(node.bound, found->bound);
  if (!found || linear->error == 0 || run_->closes_gap(node.bound)) {
    open_.close(node.bound);
    return;
  }
  for (const CountLimit limit : {linear->floor(), linear->ceiling()}) {
    Node child = node;
    child.limits.push_back(limit);
    open_.push(std::move(child));
  }
}

}  // namespace normpack::automatic
