#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "parallel/messages.hpp"

namespace normpack::parallel {

// Who synchronises with a shared state: a thread of its own rank, or another rank.
struct Peer {
  bool is_rank = false;
  std::size_t number = 0;

  auto operator<=>(const Peer&) const = default;
};

// A shared state's view of one search tree. Each node is with one peer or on the queue, and a
// report moves a node and its bound in one step. So the highest bound among them holds at all
// times.
class SharedTree {
 public:
  // Without the root, this is a part of rank 0's tree, and knows of the whole only what it hears.
  explicit SharedTree(bool has_root) : has_root_(has_root) {}

  // True for the one peer that is to start with the root.
  [[nodiscard]] bool claim_root(Peer peer);
  [[nodiscard]] TreeUpdate synchronise(Peer peer, TreeReport report);

  // For rank 0, to which all of this is one peer.
  [[nodiscard]] TreeReport report_upwards(std::uint64_t tree);
  void receive(TreeUpdate update);

  [[nodiscard]] bool has_idle_peer() const;

 private:
  [[nodiscard]] Holding all_holdings() const;
  [[nodiscard]] double wants_above() const;
  void enqueue(PackedNode node);
  [[nodiscard]] PackedNode dequeue();

  bool has_root_;
  bool is_planted_ = false;
  std::map<Peer, Holding> holdings_;
  std::vector<PackedNode> queue_;  // a heap
  TreeUpdate received_;
};

}  // namespace normpack::parallel
