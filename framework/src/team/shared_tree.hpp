#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "team/messages.hpp"

namespace normpack {

// Who trades with a board: a thread of its own rank, or another rank.
struct Trader {
  bool is_rank = false;
  std::size_t number = 0;

  auto operator<=>(const Trader&) const = default;
};

// A board's view of one search tree. Each node is with one trader or on the shelf, and a report
// moves a node and its bound in one step. So the highest bound among them holds at all times.
class SharedTree {
 public:
  // Without the root, this is a part of rank 0's tree, and knows of the whole only what it hears.
  explicit SharedTree(bool has_root) : has_root_(has_root) {}

  // True for the one trader that is to start with the root.
  [[nodiscard]] bool claim_root(Trader trader);
  [[nodiscard]] TreeNews trade(Trader trader, TreeReport report);

  // For rank 0, to which all of this is one trader.
  [[nodiscard]] TreeReport report_upwards(std::uint64_t tree);
  void hear(TreeNews news);

  [[nodiscard]] bool has_idle_trader() const;

 private:
  [[nodiscard]] Holding all_holdings() const;
  [[nodiscard]] double wants_above() const;
  void shelve(PackedNode node);
  [[nodiscard]] PackedNode unshelve();

  bool has_root_;
  bool is_planted_ = false;
  std::map<Trader, Holding> holdings_;
  std::vector<PackedNode> shelf_;  // a heap
  TreeNews heard_;
};

}  // namespace normpack
