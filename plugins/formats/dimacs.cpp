// dimacs_matching and dimacs_conflicts: a graph's edges or its nodes as the items.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "cliques.hpp"
#include "dimacs_graph.hpp"
#include "formats.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "reader.hpp"

namespace normpack::formats {
namespace {

constexpr std::size_t most_nodes_to_complement = 5000;

std::shared_ptr<Problem> weighted_items(std::vector<Table::Column> columns,
                                        const std::vector<double>& weights, const Scanner& scanner,
                                        const Arguments& arguments) {
  const std::string use = arguments.text("weight");
  const std::vector<double> ones(weights.size(), 1);
  columns.push_back({"size", use == "reward" ? ones : weights});
  columns.push_back({"reward", use == "size" ? ones : weights});
  return problem_of_items(Table::of(columns, scanner.name()));
}

std::shared_ptr<Problem> make_dimacs_matching(const Arguments& arguments) {
  Scanner scanner(arguments);
  const DimacsGraph graph = read_dimacs(scanner, arguments.text("loops") == "ignore");
  std::vector<Table::Column> columns{{"id"}, {"u"}, {"v"}};
  std::vector<double> weights;
  for (const DimacsGraph::Edge& edge : graph.edges) {
    columns[0].texts.push_back(fmt::format("{}_{}", edge.u + 1, edge.v + 1));
    columns[1].texts.push_back(std::to_string(edge.u + 1));
    columns[2].texts.push_back(std::to_string(edge.v + 1));
    weights.push_back(edge.weight);
  }
  auto problem = weighted_items(std::move(columns), weights, scanner, arguments);
  Value matching = component_named(arguments, "matching");
  matching.set("capacity", arguments.value("capacity"));
  problem->system = arguments.component_from<IndependenceSystem>(matching, *problem);
  return problem;
}

HigherNeighbours conflicts_in(const DimacsGraph& graph, const Arguments& arguments) {
  HigherNeighbours joined(graph.node_count);
  for (const DimacsGraph::Edge& edge : graph.edges) joined[edge.u].push_back(edge.v);
  if (arguments.text("conflicts") == "edges") return joined;
  if (graph.node_count > most_nodes_to_complement) {
    arguments.reject("conflicts", fmt::format("non_edges takes at most {} nodes, and there are {}",
                                              most_nodes_to_complement, graph.node_count));
  }
  HigherNeighbours apart(graph.node_count);
  for (Index u = 0; u < graph.node_count; ++u) {
    arguments.throw_if_stopped();
    for (Index v = u + 1; v < graph.node_count; ++v) {
      if (!std::ranges::binary_search(joined[u], v)) apart[u].push_back(v);
    }
  }
  return apart;
}

std::shared_ptr<Problem> make_dimacs_conflicts(const Arguments& arguments) {
  Scanner scanner(arguments);
  const DimacsGraph graph = read_dimacs(scanner, arguments.text("loops") == "ignore");
  if (graph.has_weights_in_v_lines) {
    warn_of_file(arguments,
                 "its lines v are read as v NODE WEIGHT; if they hold coordinates, put the line "
                 "'d 2 L2' before them");
  }
  std::vector<double> weights(graph.node_count, 1);
  for (const auto& [node, weight] : graph.node_weights) weights[node] = weight;
  auto problem = weighted_items({}, weights, scanner, arguments);
  problem->system = std::make_shared<RowSystem>(
      graph.node_count, clique_rows(conflicts_in(graph, arguments), arguments));
  return problem;
}

}  // namespace

void add_dimacs(Registry& registry) {
  const Parameter weight = Parameter::choice("weight", {"reward", "size", "both"},
                                             "what an item's weight is; anything else is 1")
                               .by_default("reward");
  const Parameter loops = Parameter::choice("loops", {"refuse", "ignore"},
                                            "what to do with an edge from a node to itself")
                              .by_default("refuse");
  const std::string graph =
      R"(text: "p edge 5 6\nn 2 4\ne 1 2 3\ne 2 3 1\ne 3 1 2\ne 3 4 5\ne 4 5 2\ne 2 4 1")";
  registry.add<Problem>(
      {.name = "dimacs_matching",
       .help = "choose edges of a DIMACS graph within each node's capacity",
       .parameters = reader_parameters({weight, loops, Groups::capacity_parameter("node")}),
       .thread_safe = true,
       .samples = {{"{" + graph + "}"}, {"{capacity: 2, weight: both, " + graph + "}"}}},
      make_dimacs_matching);
  registry.add<Problem>(
      {.name = "dimacs_conflicts",
       .help = "choose nodes of a DIMACS graph: an independent set, or a clique",
       .parameters = reader_parameters(
           {weight, loops,
            Parameter::choice("conflicts", {"edges", "non_edges"},
                              "the pairs that exclude each other; non_edges gives a clique")
                .by_default("edges")}),
       .thread_safe = true,
       .samples = {{"{" + graph + "}"}, {"{conflicts: non_edges, " + graph + "}"}}},
      make_dimacs_conflicts);
}

}  // namespace normpack::formats
