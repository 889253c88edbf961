#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"

// Capabilities of independence systems that have algorithms of their own.
namespace normpack {

// Capability: the items are the edges of a graph, and the independent sets its b-matchings.
class MatchingShape {
 public:
  static constexpr std::string_view capability_name = "matching_shape";
  virtual ~MatchingShape() = default;

  // Two different nodes. Several edges may have the same ends.
  struct Edge {
    Index u = 0;
    Index v = 0;
  };
  struct Graph {
    std::vector<Edge> edges;              // by item
    std::vector<std::size_t> capacities;  // by node: the most chosen edges that may meet there
    std::size_t most_edges = std::numeric_limits<std::size_t>::max();
  };
  [[nodiscard]] virtual const Graph& graph() const = 0;
};

// Capability: the items are intervals, and the independent sets those of which no two overlap.
class IntervalShape {
 public:
  static constexpr std::string_view capability_name = "interval_shape";
  virtual ~IntervalShape() = default;

  // Holds its start but not its end, so one may start where another ends, and one of no length
  // overlaps nothing.
  struct Interval {
    double start = 0;
    double end = 0;
  };
  [[nodiscard]] virtual std::span<const Interval> intervals() const = 0;  // by item
};

}  // namespace normpack
