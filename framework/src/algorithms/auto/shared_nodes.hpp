#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "algorithms/auto/open_nodes.hpp"
#include "team/teammate.hpp"

namespace normpack {

// The open nodes of a tree that a team searches together, or that one thread does if the teammate
// is null. Each keeps nodes of its own, gives its second best to the board and takes a better one
// from it, so that together they go nearly best first. A node can be `packed()`, and can `unpack`
// another's bytes.
template <class Node>
class SharedNodes {
 public:
  // Teammates pass the same `tree` only if their nodes mean the same.
  SharedNodes(Run& run, Teammate* teammate, std::uint64_t tree, Node root)
      : teammate_(teammate), own_(run), root_(std::move(root)), news_{.tree = tree} {
    if (teammate == nullptr || teammate->claim_root(tree)) own_.push(root_);
  }

  [[nodiscard]] bool is_shared() const { return teammate_ != nullptr; }
  [[nodiscard]] bool finished() const { return is_shared() ? news_.is_finished : own_.empty(); }
  // Of the whole tree, with its closed nodes. Ask only between two nodes.
  [[nodiscard]] double bound() const { return is_shared() ? news_.bound : own_bound(); }
  [[nodiscard]] bool has_room_for(std::size_t bytes) const { return own_.has_room_for(bytes); }

  void push(Node node) { own_.push(std::move(node)); }
  // For a part of the tree that is left out, and may earn more than the best solution.
  void close(double bound) { closed_bound_ = std::max(closed_bound_, bound); }

  // The node to work on, once the last one is closed or its children are pushed. If the others hold
  // all that are left, it returns none after a moment.
  [[nodiscard]] std::optional<Node> next() {
    if (!is_shared()) return own_.pop();
    if (!own_.empty() && Clock::now() < next_trade_) return own_.pop();
    next_trade_ = Clock::now() + teammate_->pace().between_trades;
    trade({.holding = holding(), .takes_a_node = own_.empty() || !own_.is_diving()});
    if (own_.empty()) {
      if (!finished()) teammate_->wait();
      return std::nullopt;
    }
    Node node = own_.pop();
    if (!own_.empty() && own_.next_bound() > news_.wants_above) {
      give_best({.bound = node.bound, .has_nodes = true, .wants_above = node.bound});
    }
    return node;
  }

  // Tells the team what has become of the last node.
  void settle() {
    if (is_shared() && (own_.empty() || Clock::now() >= next_trade_)) {
      trade({.holding = holding()});
    }
  }

  // Lets others go on with the best nodes while this thread turns to other work.
  void step_aside() {
    constexpr int most_given = 4;
    for (int given = 0; given < most_given && is_shared(); ++given) {
      if (own_.empty()) return;
      const bool is_awaited = teammate_->take_note_of_call();
      if (news_.wants_above == no_bound && !is_awaited) return;
      give_best({});
    }
  }

 private:
  [[nodiscard]] double own_bound() const { return std::max(closed_bound_, own_.highest_bound()); }
  [[nodiscard]] Holding holding() const {
    return {.bound = own_bound(),
            .has_nodes = !own_.empty(),
            .wants_above = own_.empty() ? -no_bound : own_.next_bound()};
  }

  // `in_hand` is what it holds besides its open nodes.
  void give_best(Holding in_hand) {
    const Node node = own_.pop();
    in_hand.bound = std::max(in_hand.bound, own_bound());
    in_hand.has_nodes = in_hand.has_nodes || !own_.empty();
    trade({.holding = in_hand, .given = PackedNode{node.bound, node.packed()}});
  }

  void trade(TreeReport report) {
    report.tree = news_.tree;
    news_ = teammate_->trade(std::move(report));
    if (!news_.node) return;
    Node node = root_;
    node.unpack(news_.node->bytes);
    news_.node.reset();
    own_.push(std::move(node));
  }

  Teammate* teammate_;
  OpenNodes<Node> own_;
  Node root_;
  double closed_bound_ = 0;
  TreeNews news_;
  Clock::time_point next_trade_;
};

}  // namespace normpack
