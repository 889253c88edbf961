#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "contracts/random_source.hpp"
#include "normpack/table.hpp"
#include "normpack/value.hpp"

namespace normpack::contracts {

// Draws some cells of a row.
using Cells = std::function<void(Value& row, RandomSource& random)>;

// Sets a cell, unless a sample has given it.
void offer_cell(Value& row, const std::string& column, const std::string& text);

// The given rows, or if there are none, up to `most` made-up ones with the ids a, b, c and so on.
// Each has a size, a reward and the further cells.
[[nodiscard]] std::vector<Value> draw_rows(std::vector<Value> given, std::size_t most,
                                           const std::vector<Cells>& further, RandomSource& random);

// Holds the rows as the table `items`.
[[nodiscard]] NamedTables tables_of(const std::vector<Value>& rows);

// On one line.
[[nodiscard]] std::string as_yaml(const Value& value);

}  // namespace normpack::contracts
