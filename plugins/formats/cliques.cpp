#include "cliques.hpp"

#include <algorithm>
#include <span>

namespace normpack::formats {

// Each node deals its uncovered edges into cliques. Trying only the latest few keeps the work in
// proportion to the edges.
std::vector<SystemRow> clique_rows(const HigherNeighbours& graph, const Arguments& arguments) {
  constexpr std::size_t most_tried = 16;
  std::vector<std::vector<bool>> is_covered;
  is_covered.reserve(graph.size());
  for (const std::vector<Index>& higher : graph) is_covered.emplace_back(higher.size());

  std::vector<SystemRow> rows;
  std::size_t dealt = 0;
  for (Index node = 0; node < graph.size(); ++node) {
    const std::size_t first = rows.size();
    for (std::size_t k = 0; k < graph[node].size(); ++k) {
      if (is_covered[node][k]) continue;
      if (++dealt % 1024 == 0) arguments.throw_if_stopped();
      const Index next = graph[node][k];
      const auto can_join = [&](const SystemRow& row) {
        return std::ranges::all_of(std::span(row.items).subspan(1), [&](Index member) {
          return std::ranges::binary_search(graph[member], next);
        });
      };
      const auto latest = std::span(rows).last(std::min(rows.size() - first, most_tried));
      const auto found = std::ranges::find_if(latest, can_join);
      SystemRow& row = found != latest.end() ? *found : rows.emplace_back(SystemRow{{node}, 1});
      for (const Index member : row.items) {
        const std::vector<Index>& higher = graph[member];
        is_covered[member][std::ranges::lower_bound(higher, next) - higher.begin()] = true;
      }
      row.items.push_back(next);
    }
  }
  return rows;
}

}  // namespace normpack::formats
