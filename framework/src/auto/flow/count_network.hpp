#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/flow/circulation.hpp"
#include "presolve/rules/count_rows.hpp"

namespace normpack::automatic {

// Rows on counts that form two laminar families are a network. Each family is a tree of nested
// rows. Flow goes down the first, over an arc of capacity 1 for each item from its innermost row
// there to that in the second, up the second and back. A row's arc carries its count.
struct CountNetwork {
  Index node_count = 0;
  std::vector<kernels::FlowArc> arcs;  // one for each item comes first; all costs are 0
};

// Two rows cross if they share an item and neither holds the other, and the families are a
// 2-colouring of that graph. None if it has an odd cycle, or if finding out would take more than
// a constant times the rows' size.
[[nodiscard]] std::optional<CountNetwork> network_of(std::vector<presolve::CountRow> rows,
                                                     Index item_count, std::uint64_t& work);

}  // namespace normpack::automatic
