#include "parallel/shared_tree.hpp"

#include <algorithm>

namespace normpack::parallel {

bool SharedTree::claim_root(Peer peer) {
  const bool gets_root = has_root_ && !std::exchange(is_root_claimed_, true);
  holdings_[peer] = gets_root ? Holding{.bound = no_bound, .has_nodes = true} : Holding{};
  return gets_root;
}

TreeUpdate SharedTree::synchronise(Peer peer, TreeReport report) {
  TreeUpdate update{.tree = report.tree};
  Holding& holding = holdings_[peer] = report.holding;
  if (report.takes_a_node && !queue_.empty() && queue_.front().bound > holding.wants_above) {
    const PackedNode& node = update.node.emplace(dequeue());
    holding = {std::max(holding.bound, node.bound), true, node.bound, holding.effort};
  }
  if (report.given) enqueue(std::move(*report.given));

  update.wants_above = wants_above();
  const Holding all = all_holdings();
  update.effort = all.effort;
  if (!has_root_) {
    update.bound = received_.bound;
    update.is_finished = received_.is_finished;
  } else if (is_root_claimed_) {
    update.bound = all.bound;
    update.is_finished = !all.has_nodes;
  }
  return update;
}

// A node goes to rank 0 only if no thread here would take it.
TreeReport SharedTree::report_upwards(std::uint64_t tree) {
  TreeReport report{.tree = tree, .holding = {}, .takes_a_node = true};
  if (!queue_.empty() && queue_.front().bound > received_.wants_above &&
      queue_.front().bound <= all_holdings().wants_above) {
    report.given = dequeue();
  }
  report.holding = all_holdings();
  if (queue_.size() >= holdings_.size()) {
    report.holding.wants_above = std::max(report.holding.wants_above, queue_.front().bound);
  }
  return report;
}

void SharedTree::receive(TreeUpdate update) {
  if (update.node) enqueue(std::move(*update.node));
  update.node.reset();
  received_ = std::move(update);
}

bool SharedTree::has_idle_peer() const {
  return !received_.is_finished && queue_.empty() && all_holdings().wants_above == -no_bound;
}

Holding SharedTree::all_holdings() const {
  Holding all;
  if (!queue_.empty()) all = {.bound = queue_.front().bound, .has_nodes = true};
  for (const auto& [peer, holding] : holdings_) {
    all.bound = std::max(all.bound, holding.bound);
    all.has_nodes = all.has_nodes || holding.has_nodes;
    all.wants_above = std::min(all.wants_above, holding.wants_above);
    all.effort = all.effort + holding.effort;
  }
  return all;
}

// The queue takes any node until it has one for each other peer, then up to 8 each that beat its
// best.
double SharedTree::wants_above() const {
  const std::size_t others = holdings_.size() - (has_root_ ? 1 : 0);
  if (queue_.size() < others) return -no_bound;
  return queue_.size() < 8 * others ? queue_.front().bound : no_bound;
}

void SharedTree::enqueue(PackedNode node) {
  queue_.push_back(std::move(node));
  std::ranges::push_heap(queue_, {}, &PackedNode::bound);
}

PackedNode SharedTree::dequeue() {
  std::ranges::pop_heap(queue_, {}, &PackedNode::bound);
  PackedNode node = std::move(queue_.back());
  queue_.pop_back();
  return node;
}

}  // namespace normpack::parallel
