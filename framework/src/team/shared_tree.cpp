#include "team/shared_tree.hpp"

#include <algorithm>

namespace normpack {

bool SharedTree::claim_root(Trader trader) {
  const bool gets_root = has_root_ && !std::exchange(is_planted_, true);
  holdings_[trader] = gets_root ? Holding{.bound = no_bound, .has_nodes = true} : Holding{};
  return gets_root;
}

TreeNews SharedTree::trade(Trader trader, TreeReport report) {
  TreeNews news{.tree = report.tree};
  Holding& holding = holdings_[trader] = report.holding;
  if (report.takes_a_node && !shelf_.empty() && shelf_.front().bound > holding.wants_above) {
    const PackedNode& node = news.node.emplace(unshelve());
    holding = {std::max(holding.bound, node.bound), true, node.bound, holding.effort};
  }
  if (report.given) shelve(std::move(*report.given));

  news.wants_above = wants_above();
  const Holding all = all_holdings();
  news.effort = all.effort;
  if (!has_root_) {
    news.bound = heard_.bound;
    news.is_finished = heard_.is_finished;
  } else if (is_planted_) {
    news.bound = all.bound;
    news.is_finished = !all.has_nodes;
  }
  return news;
}

// A node goes up only if no thread here would take it.
TreeReport SharedTree::report_upwards(std::uint64_t tree) {
  TreeReport report{.tree = tree, .holding = {}, .takes_a_node = true};
  if (!shelf_.empty() && shelf_.front().bound > heard_.wants_above &&
      shelf_.front().bound <= all_holdings().wants_above) {
    report.given = unshelve();
  }
  report.holding = all_holdings();
  if (shelf_.size() >= holdings_.size()) {
    report.holding.wants_above = std::max(report.holding.wants_above, shelf_.front().bound);
  }
  return report;
}

void SharedTree::hear(TreeNews news) {
  if (news.node) shelve(std::move(*news.node));
  news.node.reset();
  heard_ = std::move(news);
}

bool SharedTree::has_idle_trader() const {
  return !heard_.is_finished && shelf_.empty() && all_holdings().wants_above == -no_bound;
}

Holding SharedTree::all_holdings() const {
  Holding all;
  if (!shelf_.empty()) all = {.bound = shelf_.front().bound, .has_nodes = true};
  for (const auto& [trader, holding] : holdings_) {
    all.bound = std::max(all.bound, holding.bound);
    all.has_nodes = all.has_nodes || holding.has_nodes;
    all.wants_above = std::min(all.wants_above, holding.wants_above);
    all.effort = all.effort + holding.effort;
  }
  return all;
}

// A node for each of the others, and beyond that a few that are better than the shelf's best.
double SharedTree::wants_above() const {
  const std::size_t others = holdings_.size() - (has_root_ ? 1 : 0);
  if (shelf_.size() < others) return -no_bound;
  return shelf_.size() < 8 * others ? shelf_.front().bound : no_bound;
}

void SharedTree::shelve(PackedNode node) {
  shelf_.push_back(std::move(node));
  std::ranges::push_heap(shelf_, {}, &PackedNode::bound);
}

PackedNode SharedTree::unshelve() {
  std::ranges::pop_heap(shelf_, {}, &PackedNode::bound);
  PackedNode node = std::move(shelf_.back());
  shelf_.pop_back();
  return node;
}

}  // namespace normpack
