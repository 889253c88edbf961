// graphic: the items are edges, and the independent sets are the forests.

#include <algorithm>
#include <numeric>
#include <utility>

#include "matroids.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/look_alikes.hpp"

namespace normpack::matroids {
namespace {

struct Link {
  Index u = 0;
  Index v = 0;

  [[nodiscard]] Index across_from(Index node) const { return node == u ? v : u; }
};

Index find_leader(std::vector<Index>& leaders, Index node) {
  while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
  return node;
}

// Rooted trees in which each node knows its root. Adding an edge walks the smaller of its two
// trees, and removing one walks the part below it.
class Forest final : public SystemState {
 public:
  Forest(std::span<const Link> links, std::size_t node_count)
      : links_(links), nodes_(node_count), edges_at_(node_count) {
    for (Index node = 0; node < node_count; ++node) nodes_[node].root = node;
  }

  bool can_add(Index item) override {
    return nodes_[links_[item].u].root != nodes_[links_[item].v].root;
  }

  void add(Index item) override {
    auto [lower, upper] = links_[item];
    if (tree_size(lower) > tree_size(upper)) std::swap(lower, upper);
    edges_at_[lower].push_back(item);
    edges_at_[upper].push_back(item);
    tree_size(upper) += hang(lower, item, nodes_[upper].root, nodes_[upper].depth + 1);
  }

  void remove(Index item) override {
    auto [lower, upper] = links_[item];
    if (nodes_[lower].depth < nodes_[upper].depth) std::swap(lower, upper);
    std::erase(edges_at_[lower], item);
    std::erase(edges_at_[upper], item);
    const Index moved = hang(lower, item, lower, 0);
    tree_size(lower) = moved;
    tree_size(upper) -= moved;
  }

  // The path between the edge's ends.
  std::vector<Index> blockers(Index item) override {
    std::vector<Index> path;
    for (auto [one, other] = links_[item]; one != other;) {
      if (nodes_[one].depth < nodes_[other].depth) std::swap(one, other);
      path.push_back(nodes_[one].edge_up);
      one = links_[path.back()].across_from(one);
    }
    return path;
  }

  // Its rising nodes.
  [[nodiscard]] std::vector<Index> tree_of(Index node) const {
    std::vector<Index> tree;
    for (Index other = 0; other < nodes_.size(); ++other) {
      if (nodes_[other].root == nodes_[node].root) tree.push_back(other);
    }
    return tree;
  }

 private:
  struct Node {
    Index root = 0;
    Index depth = 0;
    Index edge_up = 0;    // of a node that is no root
    Index tree_size = 1;  // of a root
  };

  Index& tree_size(Index node) { return nodes_[nodes_[node].root].tree_size; }

  // Points all that `top` reaches without `edge_up` towards it, and returns how many nodes that is.
  Index hang(Index top, Index edge_up, Index root, Index depth) {
    nodes_[top] = {.root = root, .depth = depth, .edge_up = edge_up};
    queue_.assign(1, top);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const Index node = queue_[next];
      for (const Index edge : edges_at_[node]) {
        if (edge == nodes_[node].edge_up) continue;
        const Index child = links_[edge].across_from(node);
        nodes_[child] = {.root = root, .depth = nodes_[node].depth + 1, .edge_up = edge};
        queue_.push_back(child);
      }
    }
    return static_cast<Index>(queue_.size());
  }

  std::span<const Link> links_;
  std::vector<Node> nodes_;
  std::vector<std::vector<Index>> edges_at_;
  std::vector<Index> queue_;
};

class Graphic final : public IndependenceSystem, public IncrementalSystem, public LazyRows {
 public:
  Graphic(std::vector<Link> links, std::size_t node_count)
      : links_(std::move(links)), edges_from_(node_count) {
    for (Index edge = 0; edge < links_.size(); ++edge) edges_from_[links_[edge].u].push_back(edge);
  }

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    static thread_local std::vector<Index> kept_leaders;  // only the items' ends are read
    std::vector<Index>& leaders = kept_leaders;
    if (leaders.size() < edges_from_.size()) leaders.resize(edges_from_.size());
    for (const Index item : items) {
      for (const Index end : {links_[item].u, links_[item].v}) leaders[end] = end;
    }
    for (const Index item : items) {
      const Index one = find_leader(leaders, links_[item].u);
      const Index other = find_leader(leaders, links_[item].v);
      if (one == other) return false;
      leaders[one] = other;
    }
    return true;
  }

  [[nodiscard]] std::size_t k() const override { return 1; }

  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return std::make_unique<Forest>(links_, edges_from_.size());
  }

  // Rows on the nodes of each of the first cycles, of the tree in which it closes, and of each
  // cluster of cycles that touch.
  [[nodiscard]] std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                      const Stop& /*stop*/) const override {
    constexpr std::size_t most_cycles = 64;
    Forest forest(links_, edges_from_.size());
    std::vector<Index> leaders(edges_from_.size());
    std::iota(leaders.begin(), leaders.end(), Index{0});
    std::vector<std::vector<Index>> node_sets;
    for (const Index item : items) {
      if (forest.can_add(item)) {
        forest.add(item);
        continue;
      }
      std::vector<Index> cycle = {links_[item].u};
      for (const Index edge : forest.blockers(item)) {
        cycle.insert(cycle.end(), {links_[edge].u, links_[edge].v});
      }
      const Index leader = find_leader(leaders, cycle.front());
      for (const Index node : cycle) leaders[find_leader(leaders, node)] = leader;
      if (node_sets.size() == 2 * most_cycles) continue;
      std::ranges::sort(cycle);
      cycle.erase(std::ranges::unique(cycle).begin(), cycle.end());
      node_sets.push_back(std::move(cycle));
      node_sets.push_back(forest.tree_of(links_[item].u));
    }

    std::vector<std::vector<Index>> clusters(leaders.size());
    for (Index node = 0; node < leaders.size(); ++node) {
      clusters[find_leader(leaders, node)].push_back(node);
    }
    for (std::vector<Index>& cluster : clusters) {
      if (cluster.size() > 1) node_sets.push_back(std::move(cluster));
    }
    std::ranges::sort(node_sets);
    node_sets.erase(std::ranges::unique(node_sets).begin(), node_sets.end());
    std::vector<SystemRow> rows(node_sets.size());
    std::ranges::transform(node_sets, rows.begin(),
                           [&](const std::vector<Index>& nodes) { return row_within(nodes); });
    return rows;
  }

 private:
  // A forest has fewer edges among these rising nodes than there are nodes.
  [[nodiscard]] SystemRow row_within(std::span<const Index> nodes) const {
    SystemRow row{.items = {}, .capacity = nodes.size() - 1};
    for (const Index node : nodes) {
      for (const Index edge : edges_from_[node]) {
        if (std::ranges::binary_search(nodes, links_[edge].v)) row.items.push_back(edge);
      }
    }
    return row;
  }

  std::vector<Link> links_;
  std::vector<std::vector<Index>> edges_from_;  // by node: the edges that have it as u
};

std::shared_ptr<IndependenceSystem> make_graphic(const Arguments& arguments) {
  const Table& table = arguments.problem().table;
  const std::vector<std::string_view> us = table.texts("u");
  const std::vector<std::string_view> vs = table.texts("v");
  Names nodes;
  std::vector<Link> links(us.size());
  for (std::size_t edge = 0; edge < links.size(); ++edge) {
    links[edge] = {.u = nodes.number(us[edge]), .v = nodes.number(vs[edge])};
  }
  warn_of_look_alikes(arguments, nodes);
  return std::make_shared<Graphic>(std::move(links), nodes.count());
}

}  // namespace

void add_graphic(Registry& registry) {
  registry.add<IndependenceSystem>(
      {.name = "graphic",
       .help = "Edges between the nodes in the columns u and v, with no cycle.",
       .guarantee = is_a_matroid,
       .thread_safe = true,
       .samples = {{.items = "[{u: a, v: b}, {u: b, v: c}, {u: c, v: a}, {u: c, v: d}, {u: d, v: "
                             "e}, {u: e, v: a}, {u: b, v: d}, {u: a, v: b}, {u: e, v: e}]"}}},
      make_graphic);
}

}  // namespace normpack::matroids
