#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "normpack/system.hpp"

namespace normpack {

// The system of a list of rows, for plugins to use or extend. Each test and each change of a state
// takes time in proportion to the rows of the items concerned.
class RowSystem : public IndependenceSystem, public IncrementalSystem, public LinearRows {
 public:
  // Rows that no set can break are dropped. `k` is for a caller who knows better than the default,
  // which is the most rows that an item is in.
  RowSystem(std::size_t item_count, std::vector<SystemRow> rows, std::size_t k = 0);

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override;
  [[nodiscard]] std::size_t k() const override { return k_; }
  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override;
  [[nodiscard]] std::vector<SystemRow> rows() const override { return rows_; }

 private:
  class State;

  [[nodiscard]] std::span<const Index> rows_of(Index item) const {
    return {item_rows_.data() + starts_[item], starts_[item + 1] - starts_[item]};
  }

  std::vector<SystemRow> rows_;  // by rising capacity
  std::vector<Index> item_rows_;
  std::vector<std::size_t> starts_;  // of each item's rising rows in item_rows_
  std::size_t k_;
};

// Rows that `items` break, found with no capability: minimal dependent sets, and in a matroid all
// that such a set, or the items before it, span among `universe`, which includes `items`. At least
// one if they are dependent, unless a stop cuts the search short.
[[nodiscard]] std::vector<SystemRow> circuit_rows(const IndependenceSystem& system,
                                                  std::span<const Index> items,
                                                  std::span<const Index> universe,
                                                  const Stop& stop);

}  // namespace normpack
