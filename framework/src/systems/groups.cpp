#include "normpack/toolkit/groups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_set>
#include <utility>

#include "normpack/problem.hpp"
#include "registry/validation.hpp"
#include "text/wording.hpp"
#include "text/written_number.hpp"

namespace normpack {

std::vector<Index> items_named_in(const Table& table, std::string_view column,
                                  const Problem& problem) {
  Names ids;
  for (const std::string& id : problem.ids) ids.number(id);
  std::vector<Index> items = ids.numbers(table.texts(column));
  for (std::size_t row = 0; row < items.size(); ++row) {
    if (items[row] < problem.ids.size()) continue;
    const std::string& id = ids.all()[items[row]];
    if (!(problem.whole_has_id && problem.whole_has_id(id))) {
      throw InputError(table.location(row, column), "no item has the id " + in_quotes(id));
    }
    items[row] = absent_item;
  }
  return items;
}

namespace {

// "crane, dock" beside "crane" is a list with the wrong separator, and would hide their clash.
void refuse_comma_lists(const Table& table, const std::string& column,
                        const std::vector<std::vector<std::string_view>>& lists) {
  std::unordered_set<std::string_view> names;
  for (const auto& list : lists) names.insert(list.begin(), list.end());
  for (std::size_t row = 0; row < lists.size(); ++row) {
    for (const std::string_view name : lists[row]) {
      if (name.find(',') == std::string_view::npos) continue;
      for (std::size_t start = 0; (start = name.find_first_not_of(", ", start)) < name.size();) {
        const std::string_view part = name.substr(start, name.find(',', start) - start);
        start += part.size();
        if (!names.contains(part)) continue;
        throw InputError(
            table.location(row, column),
            fmt::format(
                "found {}, and {} is a name by itself elsewhere; expected ; or | between names",
                in_quotes(name), in_quotes(part)));
      }
    }
  }
}

}  // namespace

Parameter Groups::capacity_parameter(const std::string& noun) {
  return Parameter::any("capacity", "a whole number at least 0, or a table (id, capacity)",
                        "the most chosen items for each " + noun)
      .by_default("1");
}

std::vector<Parameter> Groups::membership_parameters(const std::string& table_key,
                                                     const std::string& noun) {
  return {
      Parameter::text("column", "lists each item's " + noun + "s, with ; or | between them")
          .optional(),
      Parameter::table(table_key, "columns item and " + noun + ", in place of column").optional(),
      capacity_parameter(noun)};
}

Groups::Groups(const Arguments& arguments, std::string noun) : noun_(std::move(noun)) {
  const Value& given = arguments.value("capacity");
  const bool is_scalar = given.shape == Value::Shape::scalar;
  if (given.shape == Value::Shape::empty || (is_scalar && given.text.empty())) {
    reject_value(given, capacity_parameter(noun_).expected());
  }
  if (is_scalar && WrittenNumber(given.text).is_number()) {
    common_capacity_ = read_integer(given, Parameter::integer("capacity", "").at_least(0));
    return;
  }
  if (given.shape == Value::Shape::map && given.find("file") == nullptr) {
    reject_value(given, "a number, a file, or a list such as [{id: north, capacity: 3}]");
  }
  const Table table = arguments.table("capacity");
  is_listed_ = true;
  capacities_ = table.counts("capacity");
  // Row numbers are no stand-in for ids here: they would pass for the names of other groups.
  static_cast<void>(table.texts("id"));
  for (const std::string& id : table.ids()) names_.number(id);
}

Groups::Groups(const Arguments& arguments, const std::string& table_key, std::string noun)
    : Groups(arguments, std::move(noun)) {
  if (arguments.has("column") == arguments.has(table_key)) {
    arguments.reject("column",
                     fmt::format("give one of column, which lists each item's {0}s, and {1}, a "
                                 "table with the columns item and {0}",
                                 noun_, table_key));
  }
  if (arguments.has("column")) {
    source_ = arguments.problem().table;
    source_column_ = arguments.text("column");
    const auto lists = source_.lists(source_column_);
    for (Index item = 0; item < lists.size(); ++item) {
      for (const std::string_view name : lists[item]) add(item, names_.number(name), item);
    }
    refuse_comma_lists(source_, source_column_, lists);
    return;
  }
  source_ = arguments.table(table_key);
  source_column_ = noun_;
  const std::vector<Index> items = items_named_in(source_, "item", arguments.problem());
  const std::vector<std::string_view> names = source_.texts(noun_);
  for (std::size_t row = 0; row < items.size(); ++row) {
    if (items[row] != absent_item) add(items[row], names_.number(names[row]), row);
  }
}

std::vector<Index> Groups::add_column(const Table& items, const std::string& column) {
  source_ = items;
  source_column_ = column;
  std::vector<Index> groups = names_.numbers(items.texts(column));
  memberships_.reserve(memberships_.size() + groups.size());
  for (Index item = 0; item < groups.size(); ++item) add(item, groups[item], item);
  return groups;
}

void Groups::add(Index item, Index group, std::size_t row) {
  const bool is_new = group == capacities_.size();
  if (is_new && is_listed_) {
    const std::vector<std::string> known(names_.all().begin(), names_.all().begin() + group);
    throw InputError(source_.location(row, source_column_),
                     fmt::format("unknown {} {}{}; the table of capacities has no such id", noun_,
                                 in_quotes(name(group)), suggestion(name(group), known)));
  }
  if (is_new) capacities_.push_back(common_capacity_);
  memberships_.push_back({.item = item, .group = group, .row = row});
}

std::vector<SystemRow> Groups::rows() const {
  // A counting sort, since filling many small lists at once would mostly wait for memory.
  std::vector<std::size_t> starts(capacities_.size() + 2);
  for (const Membership& member : memberships_) ++starts[member.group + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Index> sorted(memberships_.size());
  for (const Membership& member : memberships_) sorted[starts[member.group + 1]++] = member.item;

  std::vector<SystemRow> rows(capacities_.size());
  for (std::size_t group = 0; group < rows.size(); ++group) {
    std::vector<Index>& items = rows[group].items;
    items.assign(sorted.data() + starts[group], sorted.data() + starts[group + 1]);
    std::ranges::sort(items);
    items.erase(std::ranges::unique(items).begin(), items.end());
    rows[group].capacity = capacities_[group];
  }
  return rows;
}

Location Groups::location(Index item, Index group) const {
  const auto found = std::ranges::find_if(memberships_, [&](const Membership& member) {
    return member.item == item && member.group == group;
  });
  return source_.location(found != memberships_.end() ? found->row : source_.row_count(),
                          source_column_);
}

}  // namespace normpack
