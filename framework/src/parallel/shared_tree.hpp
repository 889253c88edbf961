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

// One rank's view of a search tree. Each node is with one peer or in the queue, and a report moves
// a node and its bound in one step, so the highest bound among them is valid at all times.
class SharedTree {
 public:
  // Only rank 0 has the root. Other ranks learn the global bound and the end from its updates.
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
  bool is_root_claimed_ = false;
  std::map<Peer, Holding> holdings_;
  std::vector<PackedNode> queue_;  // a heap
  TreeUpdate received_;
};

}  // namespace normpack::parallel
