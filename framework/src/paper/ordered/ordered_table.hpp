#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/stop.hpp"

namespace normpack::paper {

// The least ordered norm of a set, for each number of items and each integer reward. Items arrive
// largest first, so the one that joins k others uses weights[k] times its size.
//
// A row ends at the highest reward within the capacity. The last row stands for that many items or
// more, since later positions all have its weight.
class OrderedTable {
 public:
  enum class Outcome : std::uint8_t { added, stopped, full };

  // One weight for each position that a feasible set can reach, and at least one.
  OrderedTable(std::vector<double> weights, double capacity, std::size_t most_bytes);

  // The most cells in a row. A pass over more than 2^25 would overrun a stop.
  [[nodiscard]] static std::size_t longest_row(std::size_t most_bytes) {
    return std::min(most_bytes / sizeof(double), std::size_t{1} << 25);
  }

  // `reward` is a positive integer. If the item is not fully added, every cell still stands for
  // a set within the capacity.
  [[nodiscard]] Outcome add(Index label, double size, double reward, const Stop& stop);

  // The labels of a set with the highest reward, in their order of arrival.
  [[nodiscard]] std::vector<Index> best_set() const;
  [[nodiscard]] std::uint64_t cells_visited() const { return cells_visited_; }

 private:
  struct Row {
    std::vector<double> use;  // by reward; the last is within the capacity
    std::size_t lowest = 0;   // no set has a lower reward
  };
  // One item's pass from a row to the next, or within the last, with a bit for each cell it won.
  struct Pass {
    Index label = 0;
    Index from = 0;
    Index to = 0;
    Index reward = 0;
    std::size_t first_cell = 0;  // of `to`
    std::vector<std::uint64_t> won = {};
  };

  [[nodiscard]] bool extend(Pass pass, double added_use);
  [[nodiscard]] bool claim(std::size_t bytes);

  std::vector<double> weights_;  // by row
  double over_capacity_;         // marks a cell with no set
  std::size_t bytes_left_;
  std::vector<Row> rows_;
  std::deque<Pass> passes_;
  std::uint64_t cells_visited_ = 0;
  std::uint64_t next_stop_check_ = 0;
};

}  // namespace normpack::paper
