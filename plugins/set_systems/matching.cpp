// matching: b-matchings of a general graph, as a system and as a problem type.

#include <numeric>
#include <utility>

#include "normpack/problem.hpp"
#include "normpack/system_shapes.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/look_alikes.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "set_systems.hpp"

namespace normpack::set_systems {
namespace {

// A limit on the number of edges leaves k at 2: a maximal set that reaches it is a largest one.
class Matching final : public RowSystem, public MatchingShape {
 public:
  Matching(Graph graph, std::vector<SystemRow> rows)
      : RowSystem(graph.edges.size(), std::move(rows), 2), graph_(std::move(graph)) {}

  [[nodiscard]] const Graph& graph() const override { return graph_; }

 private:
  Graph graph_;
};

std::shared_ptr<IndependenceSystem> read_matching(const Arguments& arguments, const Table& edges) {
  Groups nodes(arguments, "node");
  const std::vector<Index> us = nodes.add_column(edges, "u");
  const std::vector<Index> vs = nodes.add_column(edges, "v");
  warn_of_look_alikes(arguments, nodes);
  MatchingShape::Graph graph;
  for (std::size_t edge = 0; edge < us.size(); ++edge) {
    if (us[edge] == vs[edge]) {
      throw InputError(edges.location(edge, "v"),
                       "the edge is a loop at node '" + nodes.name(us[edge]) +
                           "'; an edge of a matching joins two different nodes");
    }
    graph.edges.push_back({.u = us[edge], .v = vs[edge]});
  }
  std::vector<SystemRow> rows = nodes.rows();
  for (const SystemRow& row : rows) graph.capacities.push_back(row.capacity);
  if (arguments.has("most_edges")) {
    graph.most_edges = static_cast<std::size_t>(arguments.integer("most_edges"));
    rows.push_back({.items = std::vector<Index>(us.size()), .capacity = graph.most_edges});
    std::iota(rows.back().items.begin(), rows.back().items.end(), Index{0});
  }
  return std::make_shared<Matching>(std::move(graph), std::move(rows));
}

}  // namespace

void add_matching(Registry& registry) {
  const Parameter capacity = Groups::capacity_parameter("node");
  const Parameter most_edges =
      Parameter::integer("most_edges", "the most edges in all").at_least(0).optional();
  const char* const edges =
      "[{u: a, v: b}, {u: b, v: c}, {u: c, v: a}, {u: c, v: d}, {u: d, v: e}, {u: e, v: a}, {u: b, "
      "v: d}, {u: a, v: b}]";
  registry.add<IndependenceSystem>(
      {.name = "matching",
       .help = "Edges between the nodes in the columns u and v, within each node's capacity.",
       .parameters = {capacity, most_edges},
       .guarantee = "k = 2",
       .thread_safe = true,
       .samples = {{.items = edges},
                   {.parameters = "{capacity: 2, most_edges: 4}", .items = edges}}},
      [](const Arguments& arguments) {
        return read_matching(arguments, arguments.problem().table);
      });
  registry.add<Problem>(
      {.name = "matching",
       .help = "choose edges within each node's capacity; the norms see the sizes chosen",
       .parameters = {Parameter::table("edges", "columns id, u, v, size and reward"), capacity,
                      most_edges},
       .thread_safe = true,
       .samples = {{.parameters = "{edges: items}", .items = edges}}},
      [](const Arguments& arguments) {
        auto problem = problem_of_items(arguments.table("edges"));
        problem->system = read_matching(arguments, problem->table);
        return problem;
      });
}

}  // namespace normpack::set_systems
