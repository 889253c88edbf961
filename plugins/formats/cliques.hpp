#pragma once

#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/system.hpp"

namespace normpack::formats {

// For each node, its higher neighbours in rising order.
using HigherNeighbours = std::vector<std::vector<Index>>;

// Rows that allow one node of a clique, and together forbid every edge. They bound more tightly
// than a row for each edge.
[[nodiscard]] std::vector<SystemRow> clique_rows(const HigherNeighbours& graph,
                                                 const Arguments& arguments);

}  // namespace normpack::formats
