#include "auto/minimum/location/site_tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/effort.hpp"
#include "auto/minimum/location/site_assignment.hpp"
#include "auto/minimum/lower_bound.hpp"
#include "parallel/packing.hpp"

namespace normpack::automatic {

using kernels::Fixing;

std::size_t SiteTree::Node::bytes() const {
  return sizeof(Node) + fixings.size() + (sizeof(CountLimit) * limits.size()) +
         (sizeof(double) * multipliers.size());
}

std::string SiteTree::Node::packed() const {
  return parallel::pack_parts(fixings, limits, multipliers, bound, rounds);
}

void SiteTree::Node::unpack(const std::string& bytes) {
  parallel::unpack_parts(bytes, fixings, limits, multipliers, bound, rounds);
}

SiteTree::Node SiteTree::root_of(const Sites& sites) {
  Node root{{}};
  for (const bool is_kept : sites.is_kept)
    root.fixings.push_back(is_kept ? Fixing::one : Fixing::free);
  return root;
}

SiteTree::SiteTree(parallel::Worker& worker, const Sites& sites)
    : run_(&worker.run()),
      sites_(&sites),
      relaxation_(*run_, sites),
      swaps_(*run_, sites),
      random_(run_->options().seed),
      open_(worker, effort::site_tree_number, root_of(sites)) {}

bool SiteTree::step() {
  std::optional<Node> node = open_.next();
  if (node) {
    work_on(std::move(*node));
    open_.report_node_done();
  }
  run_->tighten_bound(open_.bound());
  return node.has_value();
}

const LinearCosts* SiteTree::costs_of(const Node& node) {
  if (node.limits != limits_ || cutoff_ != objective_in(*run_)) {
    limits_ = node.limits;
    cutoff_ = objective_in(*run_);
    linear_ = sites_->chords.under(limits_, cutoff_);
    has_new_costs_ = true;
    run_->add_work(sites_->chords.work());
  }
  return linear_ ? &*linear_ : nullptr;
}

// False if too many are open.
bool SiteTree::close_if_full(Node& node) const {
  const auto opened = static_cast<std::size_t>(std::ranges::count(node.fixings, Fixing::one));
  if (opened == sites_->most_open) std::ranges::replace(node.fixings, Fixing::free, Fixing::zero);
  return opened <= sites_->most_open;
}

void SiteTree::work_on(Node node) {
  if (run_->closes_gap(node.bound)) {
    open_.close(node.bound);
    return;
  }
  run_->count("nodes");
  const std::uint64_t work_before = run_->work();
  const LinearCosts* linear = costs_of(node);
  if (linear == nullptr || !close_if_full(node) || !relaxation_.load(*linear, node.fixings)) return;
  const bool is_leaf = std::ranges::count(node.fixings, Fixing::free) == 0;
  if (is_leaf && sites_->resources.empty()) {
    // Each client takes its cheapest site, which is the node's best solution if the costs are
    // exact.
    sites_->offer(*run_, relaxation_.cheapest_items());
    if (linear->error == 0) return;
  }
  const double bound_before = node.bound;
  int iterations = node.rounds == 0 ? 150 : 60;
  if (node.multipliers.empty()) iterations = 300;
  const SiteRelaxation::Answer answer = relaxation_.maximise(node.multipliers, iterations);
  bound_work_ += run_->work() - work_before;
  if (answer.bound > relaxation_.ceiling()) return;
  node.bound = std::min(node.bound, -answer.bound);
  ++node.rounds;
  if (!run_->closes_gap(node.bound) && !answer.is_open.empty()) try_solution(*linear, answer);
  if (run_->closes_gap(node.bound) || answer.is_open.empty()) {
    open_.close(node.bound);
    return;
  }
  const double gap = std::min(objective_in(*run_), relaxation_.ceiling()) + node.bound;
  const bool has_fixed = fix_sites(node, answer);
  const bool is_rising = bound_before - node.bound > 0.5 * gap;
  if (linear->error > 0.5 * gap || !(has_fixed || is_rising)) {
    branch(std::move(node), *linear, answer);
  } else {
    open_.push(std::move(node));
  }
}

void SiteTree::try_solution(const LinearCosts& linear, const SiteRelaxation::Answer& answer) {
  if (static_cast<double>(solution_work_) >
      effort::site_solution_share * static_cast<double>(bound_work_))
    return;
  const std::uint64_t work_before = run_->work();
  if (sites_->resources.empty()) {
    if (std::exchange(has_new_costs_, false)) swaps_.set_costs(linear.costs);
    swaps_.start_from(answer.is_open);
    swaps_.descend(random_);
  } else {
    assign_to_sites(*run_, *sites_, linear.costs, answer.is_open, answer.items);
  }
  solution_work_ += run_->work() - work_before;
}

bool SiteTree::fix_sites(Node& node, const SiteRelaxation::Answer& answer) {
  std::size_t free = 0;
  std::size_t fixed = 0;
  for (Index site = 0; site < node.fixings.size(); ++site) {
    if (node.fixings[site] != Fixing::free) continue;
    const double otherwise = -answer.bound - answer.losses[site];
    if (!run_->closes_gap(otherwise)) {
      ++free;
      continue;
    }
    open_.close(otherwise);
    node.fixings[site] = answer.is_open[site] ? Fixing::one : Fixing::zero;
    ++fixed;
  }
  return fixed > 0 && static_cast<double>(fixed) >= 0.5 * static_cast<double>(free);
}

void SiteTree::branch(Node node, const LinearCosts& linear, const SiteRelaxation::Answer& answer) {
  std::optional<Index> best;
  double most = -1;
  for (Index site = 0; site < node.fixings.size(); ++site) {
    // Highest for a site that is open a little more than half the time.
    const double score = answer.mean[site] * (1.1 - answer.mean[site]);
    if (node.fixings[site] != Fixing::free || score <= most) continue;
    most = score;
    best = site;
  }
  const double gap = std::min(objective_in(*run_), relaxation_.ceiling()) + node.bound;
  if (!best && linear.error == 0) {
    sites_->resources.empty() ? open_.push(std::move(node)) : open_.close(node.bound);
    return;
  }
  Node other = node;
  if (best && linear.error <= 0.5 * gap) {
    node.fixings[*best] = Fixing::zero;
    other.fixings[*best] = Fixing::one;
  } else {
    node.limits.push_back(linear.floor());
    other.limits.push_back(linear.ceiling());
    node.rounds = other.rounds = 0;
  }
  open_.push(std::move(node));
  open_.push(std::move(other));
}

}  // namespace normpack::automatic
