// uniform, partition and laminar: limits on groups of items, no two of which cross.

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "matroids.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/look_alikes.hpp"
#include "normpack/toolkit/row_system.hpp"

namespace normpack::matroids {
namespace {

std::shared_ptr<IndependenceSystem> quotas(const Arguments& arguments,
                                           std::vector<SystemRow> rows) {
  return std::make_shared<RowSystem>(arguments.problem().ids.size(), std::move(rows), 1);
}

std::shared_ptr<IndependenceSystem> make_uniform(const Arguments& arguments) {
  SystemRow all{.items = std::vector<Index>(arguments.problem().ids.size()),
                .capacity = static_cast<std::size_t>(arguments.integer("rank"))};
  std::iota(all.items.begin(), all.items.end(), Index{0});
  return quotas(arguments, {std::move(all)});
}

std::shared_ptr<IndependenceSystem> make_partition(const Arguments& arguments) {
  Groups groups(arguments, "group");
  groups.add_column(arguments.problem().table, arguments.text("column"));
  warn_of_look_alikes(arguments, groups);
  return quotas(arguments, groups.rows());
}

// Taken largest first, each group of a laminar family has all its items in one smallest group so
// far, or all in none.
void require_laminar(const Groups& groups, const std::vector<SystemRow>& rows,
                     const std::vector<std::string>& ids) {
  constexpr Index no_group = std::numeric_limits<Index>::max();
  std::vector<Index> order(rows.size());
  std::iota(order.begin(), order.end(), Index{0});
  std::ranges::sort(order, {},
                    [&](Index group) { return std::pair(-std::ssize(rows[group].items), group); });
  std::vector<Index> innermost(ids.size(), no_group);
  for (const Index group : order) {
    const std::vector<Index>& items = rows[group].items;
    const auto split = std::ranges::adjacent_find(
        items, [&](Index one, Index next) { return innermost[one] != innermost[next]; });
    if (split != items.end()) {
      Index shared = split[0];
      Index outside = split[1];
      if (innermost[shared] == no_group ||
          std::ranges::binary_search(rows[innermost[shared]].items, outside)) {
        std::swap(shared, outside);
      }
      throw InputError(groups.location(outside, group),
                       "the groups are not laminar: '" + groups.name(group) + "' and '" +
                           groups.name(innermost[shared]) + "' share item '" + ids[shared] +
                           "', but neither holds the other, as item '" + ids[outside] +
                           "' is only in the first. For groups that cross, use set_packing");
    }
    for (const Index item : items) innermost[item] = group;
  }
}

std::shared_ptr<IndependenceSystem> make_laminar(const Arguments& arguments) {
  const Groups groups(arguments, "members", "group");
  std::vector<SystemRow> rows = groups.rows();
  require_laminar(groups, rows, arguments.problem().ids);
  return quotas(arguments, std::move(rows));
}

}  // namespace

void add_quotas(Registry& registry) {
  registry.add<IndependenceSystem>(
      {.name = "uniform",
       .help = "Any items, up to a number of them.",
       .parameters = {Parameter::integer("rank", "the most items").at_least(0)},
       .guarantee = is_a_matroid,
       .thread_safe = true,
       .samples = {{"{rank: 3}"}}},
      make_uniform);
  registry.add<IndependenceSystem>(
      {.name = "partition",
       .help = "Each item is in one group, and each group has a quota.",
       .parameters = {Parameter::text("column", "names each item's group"),
                      Groups::capacity_parameter("group")},
       .guarantee = is_a_matroid,
       .thread_safe = true,
       .samples = {{.parameters = "{column: team, capacity: 2}",
                    .items = "[{team: a}, {team: a}, {team: a}, {team: b}, {team: b}, {team: b}, "
                             "{team: b}, {team: c}]"}}},
      make_partition);
  registry.add<IndependenceSystem>(
      {.name = "laminar",
       .help = "Quotas on nested groups: of two that share an item, one holds the other.",
       .parameters = Groups::membership_parameters("members", "group"),
       .guarantee = is_a_matroid,
       .thread_safe = true,
       .samples = {{.parameters =
                        "{column: in, capacity: [{id: a, capacity: 3}, {id: b, capacity: 1}]}",
                    .items = "[{in: a}, {in: a}, {in: a}, {in: a;b}, {in: a;b}, {in: ''}]"}}},
      make_laminar);
}

}  // namespace normpack::matroids
