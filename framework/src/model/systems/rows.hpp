#pragma once

#include <span>
#include <vector>

#include "normpack/stop.hpp"
#include "normpack/system.hpp"

namespace normpack::model {

// Rows that `items` break: the system's LazyRows if it has them, and otherwise its circuit_rows.
[[nodiscard]] std::vector<SystemRow> find_broken_rows(const IndependenceSystem& system,
                                                      std::span<const Index> items,
                                                      std::span<const Index> universe,
                                                      const Stop& stop);

// Gives the row's items their new numbers, and drops those whose number is absent_item. Says
// whether the rest can break the row. An item past `numbers` is a RunError.
[[nodiscard]] bool renumber_row(SystemRow& row, std::span<const Index> numbers);

}  // namespace normpack::model
