#include "dimacs_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace normpack::formats {
namespace {

// The lines d and x tell how a graph was made. They add no edge, since the file must list all.
bool next_statement(Scanner& scanner, bool& has_dimension) {
  while (scanner.next_line()) {
    const std::string_view start = scanner.peek();
    if (start == "d") has_dimension = true;
    if (!start.starts_with('c') && start != "d" && start != "x") return true;
  }
  return false;
}

// Returns the number of edges.
std::size_t read_header(Scanner& scanner, DimacsGraph& graph, bool& has_dimension) {
  constexpr std::string_view header = "the line 'p edge NODES EDGES'";
  if (!next_statement(scanner, has_dimension)) scanner.require_line(header);
  if (const std::string_view found = scanner.word(header); found != "p") {
    scanner.reject(found, header);
  }
  constexpr std::string_view formats = "the format edge, edges or col";
  if (const std::string_view found = scanner.word(formats);
      found != "edge" && found != "edges" && found != "col") {
    scanner.reject(found, formats);
  }
  graph.node_count = scanner.integer("the number of nodes");
  // A node takes memory even if no line names it.
  const std::size_t most_nodes = std::clamp<std::size_t>(scanner.size(), 1'000'000, 100'000'000);
  if (graph.node_count > most_nodes) {
    scanner.reject(std::to_string(graph.node_count),
                   fmt::format("at most {} nodes in a file of this size", most_nodes));
  }
  const std::size_t edge_count = scanner.integer("the number of edges");
  scanner.require_line_end("the numbers of nodes and edges");
  return edge_count;
}

Index read_node(Scanner& scanner, const DimacsGraph& graph) {
  const std::size_t node = scanner.integer("a node");
  if (node == 0 || node > graph.node_count) {
    scanner.reject(std::to_string(node), fmt::format("a node from 1 to {}", graph.node_count));
  }
  return static_cast<Index>(node - 1);
}

void read_node_weight(Scanner& scanner, DimacsGraph& graph) {
  const Index node = read_node(scanner, graph);
  if (!graph.node_weights.emplace(node, scanner.amount("the node's weight")).second) {
    scanner.fail(fmt::format("node {} has a weight already", node + 1));
  }
  scanner.require_line_end("a node and its weight");
}

bool is_node_and_weight(const Scanner& scanner) {
  return scanner.words_left() == 2 &&
         scanner.peek().find_first_not_of("0123456789") == std::string_view::npos;
}

// Returns whether it has a weight.
bool read_edge(Scanner& scanner, DimacsGraph& graph, bool ignores_loops) {
  const Index u = read_node(scanner, graph);
  const Index v = read_node(scanner, graph);
  if (u == v && !ignores_loops) {
    scanner.fail(fmt::format(
        "the edge is a loop at node {}; set problem.loops to ignore to pass over loops", u + 1));
  }
  const bool has_weight = !scanner.peek().empty();
  graph.edges.push_back({.u = std::min(u, v),
                         .v = std::max(u, v),
                         .weight = has_weight ? scanner.amount("the edge's weight") : 1,
                         .line = scanner.line()});
  scanner.require_line_end("two nodes and a weight");
  return has_weight;
}

// Many files list each edge from both of its ends.
void merge_repeats(const Scanner& scanner, std::vector<DimacsGraph::Edge>& edges) {
  using Edge = DimacsGraph::Edge;
  const auto ends = [](const Edge& edge) { return std::pair(edge.u, edge.v); };
  std::ranges::sort(edges, {},
                    [](const Edge& edge) { return std::tuple(edge.u, edge.v, edge.line); });
  for (std::size_t k = 1; k < edges.size(); ++k) {
    const Edge& earlier = edges[k - 1];
    if (ends(earlier) != ends(edges[k]) || earlier.weight == edges[k].weight) continue;
    scanner.fail_at(edges[k].line,
                    fmt::format("the edge of nodes {} and {} has another weight on line {}",
                                earlier.u + 1, earlier.v + 1, earlier.line));
  }
  edges.erase(std::ranges::unique(edges, {}, ends).begin(), edges.end());
}

// Published files differ in whether an edge is listed, and whether it is counted, from both ends.
void require_edge_count(const Scanner& scanner, std::size_t stated, std::size_t lines,
                        std::size_t distinct) {
  if (stated == lines || stated == distinct || (stated == 2 * lines && lines == distinct)) return;
  scanner.fail(lines < stated
                   ? fmt::format("the file ends after {} of its {} edges", lines, stated)
                   : fmt::format("there are more edges than the {} of the line 'p': {} lines, "
                                 "with {} different edges",
                                 stated, lines, distinct));
}

}  // namespace

DimacsGraph read_dimacs(Scanner& scanner, bool ignores_loops) {
  DimacsGraph graph;
  bool has_dimension = false;
  const std::size_t edge_count = read_header(scanner, graph, has_dimension);
  bool have_weights = false;
  while (next_statement(scanner, has_dimension)) {
    constexpr std::string_view starts =
        "e (an edge), n (a node's weight), c (a comment), d, v or x";
    const std::string_view start = scanner.word(starts);
    // After a line d, a line v holds a node's coordinates. Weighted benchmarks use v as n.
    if (start == "v" && (has_dimension || !is_node_and_weight(scanner))) continue;
    if (start == "n" || start == "v") {
      if (start == "v") graph.has_weights_in_v_lines = true;
      read_node_weight(scanner, graph);
      continue;
    }
    if (start != "e") scanner.reject(start, starts);
    const bool has_weight = read_edge(scanner, graph, ignores_loops);
    if (graph.edges.size() == 1) have_weights = has_weight;
    if (has_weight != have_weights) {
      scanner.fail(fmt::format("this edge has {} weight, unlike the one on line {}",
                               has_weight ? "a" : "no", graph.edges.front().line));
    }
  }
  if (has_dimension && graph.has_weights_in_v_lines) {
    scanner.fail("a line d follows lines v; put it before them if they hold coordinates");
  }
  const std::size_t lines = graph.edges.size();
  merge_repeats(scanner, graph.edges);
  require_edge_count(scanner, edge_count, lines, graph.edges.size());
  std::erase_if(graph.edges, [](const DimacsGraph::Edge& edge) { return edge.u == edge.v; });
  return graph;
}

}  // namespace normpack::formats
