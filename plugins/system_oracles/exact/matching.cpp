#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "exact_method.hpp"
#include "greedy.hpp"
#include "lemon_matching.hpp"
#include "normpack/problem.hpp"
#include "trails.hpp"

namespace normpack::oracles {
namespace {

using Graph = MatchingShape::Graph;

// Caps the memory that capacities can call for.
constexpr std::size_t most_plain_edges = 10'000'000;

// Turns a b-matching into a plain one. A node has a copy for each unit of its capacity. An edge
// between nodes of several copies becomes a path, copy - a - b - copy, that earns the edge's weight
// once when the edge is left out and twice when it is chosen.
class NodeCopies {
 public:
  NodeCopies(const Graph& graph, std::span<const std::size_t> capacities,
             std::span<const Index> edges)
      : graph_(&graph), copies_(capacities.size()) {
    std::vector<std::size_t> degrees(capacities.size());
    for (const Index edge : edges) {
      ++degrees[graph.edges[edge].u];
      ++degrees[graph.edges[edge].v];
    }
    for (std::size_t node = 0; node < capacities.size(); ++node) {
      if (capacities[node] < degrees[node]) copies_[node] = fresh(capacities[node]);
    }
  }

  // At least as many as `add` makes for the edge.
  [[nodiscard]] std::size_t edges_for(Index edge) const {
    const int at_u = std::max(1, copies_[graph_->edges[edge].u].count);
    const int at_v = std::max(1, copies_[graph_->edges[edge].v].count);
    return at_u == 1 || at_v == 1 ? std::max(at_u, at_v) : at_u + at_v + 1;
  }

  void add(Index edge, Weight weight) {
    const Range u = end_at(graph_->edges[edge].u);
    const Range v = end_at(graph_->edges[edge].v);
    const std::size_t first = plain_.edges.size();
    const bool direct = u.count == 1 || v.count == 1;
    if (direct) {
      join(u, v, weight);
    } else {
      const Range a = fresh(1);
      const Range b = fresh(1);
      join(u, a, weight);
      join(a, b, weight);
      join(b, v, weight);
    }
    added_.push_back(
        {.edge = edge, .first = first, .last = plain_.edges.size(), .needed = direct ? 1 : 2});
  }

  [[nodiscard]] OracleAnswer solve(const Stop& stop) const {
    const auto matched = lemon_matching(plain_, [&] { return stop.requested(); });
    if (!matched) return {.items = {}, .complete = false};
    OracleAnswer answer;
    for (const Added& added : added_) {
      int count = 0;
      for (std::size_t part = added.first; part < added.last; ++part) {
        count += (*matched)[part] ? 1 : 0;
      }
      if (count == added.needed) answer.items.push_back(added.edge);
    }
    return answer;
  }

 private:
  struct Range {
    int first = 0;
    int count = 0;
  };
  struct Added {
    Index edge;
    std::size_t first;
    std::size_t last;
    int needed;  // matched parts, if it is chosen
  };

  Range fresh(std::size_t count) {
    const Range range{.first = plain_.node_count, .count = static_cast<int>(count)};
    plain_.node_count += range.count;
    return range;
  }

  // A node with room for all its edges gives each an end of its own.
  Range end_at(Index node) { return copies_[node].count > 0 ? copies_[node] : fresh(1); }

  void join(Range one, Range other, Weight weight) {
    for (int u = one.first; u < one.first + one.count; ++u) {
      for (int v = other.first; v < other.first + other.count; ++v) {
        plain_.edges.push_back({.u = u, .v = v, .weight = weight});
      }
    }
  }

  const Graph* graph_;
  std::vector<Range> copies_;
  PlainGraph plain_;
  std::vector<Added> added_;
};

// The edges whose nodes both have room, and that `wanted` accepts.
template <class Filter>
std::vector<Index> usable_edges(const Graph& graph, std::span<const std::size_t> capacities,
                                Filter wanted) {
  std::vector<Index> edges;
  for (Index edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [u, v] = graph.edges[edge];
    if (wanted(edge) && capacities[u] > 0 && capacities[v] > 0) edges.push_back(edge);
  }
  return edges;
}

class Blossom final : public ExactMethod {
 public:
  Blossom(std::shared_ptr<const MatchingShape> shape, std::size_t plain_edges)
      : shape_(std::move(shape)), plain_edges_(plain_edges) {}

  // The limit on the edges is dualised. The best weight is concave in their number, with integer
  // slopes. So a penalty on each edge that lies half a unit from the mean slope between two
  // matchings finds one between them, unless all those slopes are equal.
  [[nodiscard]] OracleAnswer heaviest(const WeightedQuery& query) const override {
    const std::size_t most = shape_->graph().most_edges - query.fixed.size();
    if (most == 0) return {};
    // Only the copies of edges count, since the rest is in proportion to the input.
    constexpr std::size_t edge_bytes = 200;
    const std::size_t copies = plain_edges_ - std::min(plain_edges_, query.weights.size());
    if (copies * edge_bytes > query.stop.memory_limit) return {.items = {}, .complete = false};
    OracleAnswer many = with_penalty(query, 0);
    if (many.items.size() <= most) return many;

    const auto total = [&](const OracleAnswer& matching) {
      Weight sum = 0;
      for (const Index edge : matching.items) sum += query.weights[edge];
      return sum;
    };
    OracleAnswer few;
    while (few.items.size() < most) {
      const auto more = static_cast<Weight>(many.items.size() - few.items.size());
      OracleAnswer between = with_penalty(query, (2 * ((total(many) - total(few)) / more)) + 1);
      if (!between.complete) return {.items = std::move(few.items), .complete = false};
      const std::size_t count = between.items.size();
      if (count <= few.items.size() || count >= many.items.size()) {
        return {.items = grown(few.items, many.items, most)};
      }
      (count <= most ? few : many) = std::move(between);
    }
    return few;
  }

  // A trail that grows the matching is joined to one that shrinks it, so that the number of edges
  // stays between those of the two ends.
  void walk(const WeightedQuery& /*query*/, std::span<const Index> from, std::span<const Index> to,
            const std::function<bool(const Exchange&)>& go_on) const override {
    std::vector<Exchange> uneven;
    for (Exchange& trail : alternating_trails(shape_->graph(), from, to)) {
      if (growth(trail) != 0) {
        if (uneven.empty() || growth(uneven.back()) == growth(trail)) {
          uneven.push_back(std::move(trail));
          continue;
        }
        trail.steps.insert(trail.steps.end(), uneven.back().steps.begin(),
                           uneven.back().steps.end());
        uneven.pop_back();
      }
      if (!go_on(trail)) return;
    }
    for (const Exchange& trail : uneven) {
      if (!go_on(trail)) return;
    }
  }

  [[nodiscard]] double work() const override {
    const Graph& graph = shape_->graph();
    const auto edges = static_cast<double>(plain_edges_);
    const double solves = graph.most_edges < graph.edges.size() ? 6 : 1;
    return solves * 100 * edges * std::log2(2 + edges);
  }

 private:
  // The heaviest b-matching of any size when each edge pays half of `double_penalty`.
  [[nodiscard]] OracleAnswer with_penalty(const WeightedQuery& query, Weight double_penalty) const {
    const Graph& graph = shape_->graph();
    std::vector<std::size_t> capacities = graph.capacities;
    for (const Index edge : query.fixed) {
      --capacities[graph.edges[edge].u];
      --capacities[graph.edges[edge].v];
    }
    const auto net = [&](Index edge) { return (2 * query.weights[edge]) - double_penalty; };
    const std::vector<Index> edges =
        usable_edges(graph, capacities, [&](Index edge) { return net(edge) > 0; });
    NodeCopies plain(graph, capacities, edges);
    StopPoller poller(query.stop);
    for (const Index edge : edges) {
      if (poller.requested()) return {.items = {}, .complete = false};
      plain.add(edge, net(edge));
    }
    return plain.solve(query.stop);
  }

  // Both matchings are optimal under one penalty, so every trail between them gains just its
  // penalties.
  [[nodiscard]] std::vector<Index> grown(std::span<const Index> few, std::span<const Index> many,
                                         std::size_t count) const {
    std::vector<bool> chosen = membership(few, shape_->graph().edges.size());
    std::size_t missing = count - few.size();
    for (const Exchange& trail : alternating_trails(shape_->graph(), few, many)) {
      if (missing == 0 || growth(trail) != 1) continue;
      for (const auto& step : trail.steps) chosen[step.item] = step.adds;
      --missing;
    }
    return members_of(chosen);
  }

  std::shared_ptr<const MatchingShape> shape_;
  std::size_t plain_edges_;
};

}  // namespace

std::unique_ptr<ExactMethod> matching_method(const Arguments& arguments) {
  auto shape = shape_of<MatchingShape>(arguments.problem().system);
  if (!shape) return nullptr;
  const Graph& graph = shape->graph();
  const std::vector<Index> edges =
      usable_edges(graph, graph.capacities, [](Index) { return true; });
  const NodeCopies plain(graph, graph.capacities, edges);
  std::size_t plain_edges = 0;
  for (const Index edge : edges) plain_edges += plain.edges_for(edge);
  if (plain_edges > std::max(most_plain_edges, edges.size())) {
    arguments.refuse("a copy of each node for each unit of its capacity would make " +
                     std::to_string(plain_edges) + " edges, and the most is " +
                     std::to_string(most_plain_edges));
  }
  return std::make_unique<Blossom>(std::move(shape), plain_edges);
}

}  // namespace normpack::oracles
