#include "links.hpp"

#include <fmt/format.h>

#include <limits>

#include "columns.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/groups.hpp"
#include "normpack/toolkit/look_alikes.hpp"

namespace normpack::rewards {
namespace {

std::vector<double> link_amounts(const Table& links, const LinkFormat& format) {
  std::vector<double> amounts(links.row_count(), 1);
  if (format.amount.empty()) return amounts;
  amounts = links.amounts(format.amount);
  for (std::size_t row = 0; row < amounts.size(); ++row) {
    if (amounts[row] <= format.highest) continue;
    throw InputError(
        links.location(row, format.amount),
        fmt::format("found {}, expected a number from 0 to {}", amounts[row], format.highest));
  }
  return amounts;
}

struct Target {
  double weight = 1;
  std::vector<Index> rows = {};  // of the links
};

std::vector<Target> read_targets(const Arguments& arguments, const Table& links,
                                 const LinkFormat& format) {
  const bool is_listed = arguments.has(format.targets);
  const Table listed = is_listed ? arguments.table(format.targets) : Table();
  const std::vector<std::string> ids = listed.ids();
  const std::vector<double> weights = summable_amounts(listed, "weight");
  Names numbers;
  std::vector<Target> targets(ids.size());
  for (const std::string& id : ids) {
    const Index number = numbers.number(id);
    targets[number].weight = weights[number];
  }
  const std::vector<std::string_view> names = links.texts(format.target);
  const std::vector<Index> target_of = numbers.numbers(names);
  if (!is_listed) warn_of_look_alikes(arguments, numbers);
  std::vector<Index> row_counts(numbers.count());
  for (const Index number : target_of) ++row_counts[number];
  targets.resize(numbers.count());
  for (Index number = 0; number < targets.size(); ++number) {
    targets[number].rows.reserve(row_counts[number]);
  }
  for (Index row = 0; row < names.size(); ++row) {
    if (row % 4096 == 4095) arguments.throw_if_stopped();
    const Index number = target_of[row];
    if (is_listed && number == ids.size()) {
      const bool has_ids = listed.has_column("id") || ids.empty();
      throw InputError(links.location(row, format.target),
                       fmt::format("unknown {} '{}'; the table of {} has no {}", format.target,
                                   names[row], format.targets,
                                   has_ids ? "such id" : "column id, so they are numbered from 1"));
    }
    targets[number].rows.push_back(row);
  }
  return targets;
}

}  // namespace

std::vector<RewardTerm> read_links(const Arguments& arguments, const LinkFormat& format) {
  const Table links = arguments.table(format.links);
  const std::vector<Index> items = items_named_in(links, "item", arguments.problem());
  const std::vector<double> amounts = link_amounts(links, format);

  constexpr std::size_t no_row = std::numeric_limits<std::size_t>::max();
  std::vector<std::size_t> row_of(arguments.problem().ids.size(), no_row);  // for this target
  std::vector<RewardTerm> terms;
  for (const Target& target : read_targets(arguments, links, format)) {
    if (terms.size() % 4096 == 4095) arguments.throw_if_stopped();
    RewardTerm& term = terms.emplace_back();
    term.weight = target.weight;
    term.items.reserve(target.rows.size());
    term.amounts.reserve(target.rows.size());
    for (const Index row : target.rows) {
      if (items[row] == absent_item) continue;
      std::size_t& earlier = row_of[items[row]];
      if (earlier == no_row) {
        earlier = row;
        term.items.push_back(items[row]);
        term.amounts.push_back(amounts[row]);
      } else if (amounts[earlier] != amounts[row]) {
        throw InputError(links.location(row, format.amount),
                         fmt::format("found {}, but line {} gives {} for the same item and {}",
                                     amounts[row], links.location(earlier, format.amount).line,
                                     amounts[earlier], format.target));
      }
    }
    for (const Index item : term.items) row_of[item] = no_row;
  }
  return terms;
}

}  // namespace normpack::rewards
