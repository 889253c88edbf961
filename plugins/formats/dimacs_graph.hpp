#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "normpack/component.hpp"
#include "scanner.hpp"

namespace normpack::formats {

// Nodes count from 0.
struct DimacsGraph {
  struct Edge {
    Index u = 0;  // the lower of the two
    Index v = 0;
    double weight = 1;
    std::size_t line = 0;
  };

  std::size_t node_count = 0;
  std::vector<Edge> edges;               // sorted by their ends, each pair once
  std::map<Index, double> node_weights;  // those that the file gives
  bool has_weights_in_v_lines = false;
};

[[nodiscard]] DimacsGraph read_dimacs(Scanner& scanner, bool ignores_loops);

}  // namespace normpack::formats
