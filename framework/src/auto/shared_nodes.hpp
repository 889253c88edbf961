#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "auto/open_nodes.hpp"
#include "parallel/worker.hpp"

namespace normpack::automatic {

// The open nodes of a tree, which the workers of a pool search together. Each keeps nodes of its
// own, gives its second best to the shared state and takes a better one from it, so that together
// they go nearly best first. A node can be `packed()`, and can `unpack` another's bytes.
template <class Node>
class SharedNodes {
 public:
  // Workers pass the same `tree` only if their nodes mean the same.
  SharedNodes(parallel::Worker& worker, std::uint64_t tree, Node root)
      : worker_(&worker), own_(worker.run()), root_(std::move(root)), update_{.tree = tree} {
    if (worker.claim_root(tree)) own_.push(root_);
  }

  [[nodiscard]] bool is_shared() const { return !worker_->is_serial(); }
  [[nodiscard]] bool finished() const { return is_shared() ? update_.is_finished : own_.empty(); }
  // Of the whole tree, with its closed nodes. Ask only between two nodes.
  [[nodiscard]] double bound() const { return is_shared() ? update_.bound : own_bound(); }
  [[nodiscard]] bool has_room_for(std::size_t bytes) const { return own_.has_room_for(bytes); }

  void push(Node node) { own_.push(std::move(node)); }
  // For a pruned part of the tree, which may earn more than the incumbent.
  void close(double bound) { closed_bound_ = std::max(closed_bound_, bound); }

  // The node to work on, once the last one is closed or its children are pushed. If the others hold
  // all that are left, it returns none after a moment.
  [[nodiscard]] std::optional<Node> next() {
    if (!is_shared()) return own_.pop();
    if (!own_.empty() && Clock::now() < next_sync_) return own_.pop();
    next_sync_ = Clock::now() + worker_->timing().between_syncs;
    synchronise({.holding = holding(), .takes_a_node = own_.empty() || !own_.is_diving()});
    if (own_.empty()) {
      if (!finished()) worker_->wait();
      return std::nullopt;
    }
    Node node = own_.pop();
    if (!own_.empty() && own_.next_bound() > update_.wants_above) {
      give_best({.bound = node.bound, .has_nodes = true, .wants_above = node.bound});
    }
    return node;
  }

  // Tells the pool what has become of the last node.
  void report_node_done() {
    if (is_shared() && (own_.empty() || Clock::now() >= next_sync_)) {
      synchronise({.holding = holding()});
    }
  }

  // Lets others go on with the best nodes while this thread turns to other work.
  void step_aside() {
    constexpr int most_given = 4;
    for (int given = 0; given < most_given && is_shared(); ++given) {
      if (own_.empty()) return;
      const bool is_awaited = worker_->take_note_of_call();
      if (update_.wants_above == parallel::no_bound && !is_awaited) return;
      give_best({});
    }
  }

 private:
  [[nodiscard]] double own_bound() const { return std::max(closed_bound_, own_.highest_bound()); }
  [[nodiscard]] parallel::Holding holding() const {
    return {.bound = own_bound(),
            .has_nodes = !own_.empty(),
            .wants_above = own_.empty() ? -parallel::no_bound : own_.next_bound()};
  }

  // `in_hand` is what it holds besides its open nodes.
  void give_best(parallel::Holding in_hand) {
    const Node node = own_.pop();
    in_hand.bound = std::max(in_hand.bound, own_bound());
    in_hand.has_nodes = in_hand.has_nodes || !own_.empty();
    synchronise({.holding = in_hand, .given = parallel::PackedNode{node.bound, node.packed()}});
  }

  void synchronise(parallel::TreeReport report) {
    report.tree = update_.tree;
    update_ = worker_->synchronise(std::move(report));
    if (!update_.node) return;
    Node node = root_;
    node.unpack(update_.node->bytes);
    update_.node.reset();
    own_.push(std::move(node));
  }

  parallel::Worker* worker_;
  OpenNodes<Node> own_;
  Node root_;
  double closed_bound_ = -parallel::no_bound;
  parallel::TreeUpdate update_;
  Clock::time_point next_sync_;
};

}  // namespace normpack::automatic
