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
  // which is the most rows that an item is in. An unknown or repeated item is an InputError.
  RowSystem(std::size_t item_count, std::vector<SystemRow> rows, std::size_t k = 0);

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override;
  [[nodiscard]] std::size_t k() const override;
  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override;
  [[nodiscard]] std::vector<SystemRow> rows() const override;
  [[nodiscard]] std::size_t item_count() const;

 private:
  struct Data;
  class State;

  std::shared_ptr<const Data> data_;
};

// Rows that `items` break, found with no capability: minimal dependent sets, and in a matroid all
// that such a set, or the items before it, span among `universe`, which includes `items`. At least
// one if they are dependent, unless a stop cuts the search short.
[[nodiscard]] std::vector<SystemRow> circuit_rows(const IndependenceSystem& system,
                                                  std::span<const Index> items,
                                                  std::span<const Index> universe,
                                                  const Stop& stop);

}  // namespace normpack
