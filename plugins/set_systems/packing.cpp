// set_packing and conflicts: items that exclude each other.

#include <algorithm>
#include <set>
#include <utility>

#include "normpack/problem.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "set_systems.hpp"

namespace normpack::set_systems {
namespace {

using Rivals = std::vector<std::set<Index>>;  // by item

// Grows a clique from the item's first conflict, and takes its conflicts out of the graph.
std::vector<Index> take_clique(Rivals& rivals, Index item) {
  std::vector<Index> clique = {item, *rivals[item].begin()};
  const Index fewest = std::ranges::min(clique, {}, [&](Index end) { return rivals[end].size(); });
  for (const Index other : rivals[fewest]) {
    if (std::ranges::all_of(clique, [&](Index member) { return rivals[member].contains(other); })) {
      clique.push_back(other);
    }
  }
  for (const Index member : clique) {
    for (const Index other : clique) rivals[member].erase(other);
  }
  return clique;
}

// Cliques make tighter rows than pairs do, and fewer for each item, which lowers k.
std::shared_ptr<IndependenceSystem> make_conflicts(const Arguments& arguments) {
  const Problem& problem = arguments.problem();
  const Table pairs = arguments.table("pairs");
  const std::vector<Index> firsts = items_named_in(pairs, "a", problem);
  const std::vector<Index> seconds = items_named_in(pairs, "b", problem);
  Rivals rivals(problem.ids.size());
  for (std::size_t row = 0; row < firsts.size(); ++row) {
    if (row % 4096 == 4095) arguments.throw_if_stopped();
    if (firsts[row] == absent_item || seconds[row] == absent_item) continue;
    if (firsts[row] == seconds[row]) {
      throw InputError(pairs.location(row, "b"), "item '" + problem.ids[firsts[row]] +
                                                     "' is paired with itself; expected two items");
    }
    rivals[firsts[row]].insert(seconds[row]);
    rivals[seconds[row]].insert(firsts[row]);
  }
  std::vector<SystemRow> rows;
  for (Index item = 0; item < rivals.size(); ++item) {
    if (item % 256 == 255) arguments.throw_if_stopped();
    while (!rivals[item].empty()) rows.push_back({take_clique(rivals, item), 1});
  }
  return std::make_shared<RowSystem>(rivals.size(), std::move(rows));
}

}  // namespace

void add_packings(Registry& registry) {
  registry.add<IndependenceSystem>(
      {.name = "set_packing",
       .help = "Each item takes one unit of each of its resources.",
       .parameters = Groups::membership_parameters("uses", "resource"),
       .guarantee = "k = the most scarce resources that one item uses",
       .thread_safe = true,
       .samples = {{.parameters = "{column: needs}",
                    .items = "[{needs: a;b;c}, {needs: a}, {needs: b}, {needs: c;d}, {needs: d}, "
                             "{needs: b;d}, {needs: ''}]"}}},
      [](const Arguments& arguments) {
        return std::make_shared<RowSystem>(arguments.problem().ids.size(),
                                           Groups(arguments, "uses", "resource").rows());
      });
  registry.add<IndependenceSystem>(
      {.name = "conflicts",
       .help = "No two items that are listed as a pair.",
       .parameters = {Parameter::table("pairs", "columns a and b, each an item's id")},
       .guarantee = "k is at most the most conflicts that one item has",
       .thread_safe = true,
       .samples =
           {{.parameters =
                 "{pairs: [{a: 1, b: 2}, {a: 2, b: 3}, {a: 1, b: 3}, {a: 3, b: 4}, {a: 4, b: 5}]}",
             .items = "[{id: 1}, {id: 2}, {id: 3}, {id: 4}, {id: 5}]"}}},
      make_conflicts);
}

}  // namespace normpack::set_systems
