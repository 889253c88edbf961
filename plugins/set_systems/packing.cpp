// set_packing and conflicts: items that exclude each other.

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include "normpack/problem.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "set_systems.hpp"

namespace normpack::set_systems {
namespace {

using Conflict = std::pair<Index, Index>;

// The conflicts that no clique has yet. Flat arrays are quick to build, and to drop at a stop.
class Rivals {
 public:
  // Each conflict is listed both ways round.
  Rivals(std::size_t item_count, std::vector<Conflict> conflicts)
      : conflicts_(std::move(conflicts)), counts_(item_count), starts_(item_count + 1) {
    std::ranges::sort(conflicts_);
    conflicts_.erase(std::ranges::unique(conflicts_).begin(), conflicts_.end());
    is_taken_.resize(conflicts_.size());
    for (const auto& [item, rival] : conflicts_) ++counts_[item];
    std::partial_sum(counts_.begin(), counts_.end(), starts_.begin() + 1);
  }

  // Grows a clique from each conflict that the item has left, and takes its conflicts out.
  void take_cliques(Index item, std::vector<SystemRow>& rows, const Arguments& arguments) {
    for (std::size_t at = starts_[item]; at < starts_[item + 1]; ++at) {
      if (is_taken_[at]) continue;
      if (rows.size() % 64 == 63) arguments.throw_if_stopped();
      rows.push_back({take_clique({item, conflicts_[at].second}), 1});
    }
  }

 private:
  std::vector<Index> take_clique(std::vector<Index> clique) {
    const Index fewest = std::ranges::min(clique, {}, [&](Index end) { return counts_[end]; });
    for (std::size_t at = starts_[fewest]; at < starts_[fewest + 1]; ++at) {
      const Index other = conflicts_[at].second;
      const auto is_rival = [&](Index member) { return find(member, other).has_value(); };
      if (!is_taken_[at] && std::ranges::all_of(clique, is_rival)) clique.push_back(other);
    }
    for (const Index member : clique) {
      counts_[member] -= clique.size() - 1;
      for (const Index other : clique) {
        if (const auto at = find(member, other)) is_taken_[*at] = true;
      }
    }
    return clique;
  }

  [[nodiscard]] std::optional<std::size_t> find(Index item, Index rival) const {
    const auto own = std::span(conflicts_).first(starts_[item + 1]).subspan(starts_[item]);
    const auto found = std::ranges::lower_bound(own, rival, {}, &Conflict::second);
    const std::size_t at = starts_[item] + (found - own.begin());
    if (found == own.end() || found->second != rival || is_taken_[at]) return std::nullopt;
    return at;
  }

  std::vector<Conflict> conflicts_;
  std::vector<bool> is_taken_;
  std::vector<std::size_t> counts_;  // by item, of those not taken
  std::vector<std::size_t> starts_;
};

// Cliques make tighter rows than pairs do, and fewer for each item, which lowers k.
std::shared_ptr<IndependenceSystem> make_conflicts(const Arguments& arguments) {
  const Problem& problem = arguments.problem();
  const Table pairs = arguments.table("pairs");
  const std::vector<Index> firsts = items_named_in(pairs, "a", problem);
  arguments.throw_if_stopped();
  const std::vector<Index> seconds = items_named_in(pairs, "b", problem);
  std::vector<Conflict> conflicts;
  for (std::size_t row = 0; row < firsts.size(); ++row) {
    if (row % 4096 == 4095) arguments.throw_if_stopped();
    if (firsts[row] == absent_item || seconds[row] == absent_item) continue;
    if (firsts[row] == seconds[row]) {
      throw InputError(pairs.location(row, "b"), "item '" + problem.ids[firsts[row]] +
                                                     "' is paired with itself; expected two items");
    }
    conflicts.emplace_back(firsts[row], seconds[row]);
    conflicts.emplace_back(seconds[row], firsts[row]);
  }
  Rivals rivals(problem.ids.size(), std::move(conflicts));
  std::vector<SystemRow> rows;
  for (Index item = 0; item < problem.ids.size(); ++item) {
    rivals.take_cliques(item, rows, arguments);
  }
  return std::make_shared<RowSystem>(problem.ids.size(), std::move(rows));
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
