#include "normpack/toolkit/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "host/columns/lists.hpp"
#include "host/columns/spelling.hpp"
#include "io/parameters/validation.hpp"
#include "io/text/wording.hpp"
#include "io/text/written_number.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/look_alikes.hpp"

namespace normpack {

std::vector<Index> items_named_in(const Table& table, std::string_view column,
                                  const Problem& problem) {
  Names ids = host::numbered_ids(problem.ids);
  std::vector<Index> items = ids.numbers(table.texts(column));
  for (std::size_t row = 0; row < items.size(); ++row) {
    if (items[row] < problem.ids.size()) continue;
    const std::string& id = ids.all()[items[row]];
    if (!(problem.whole_has_id && problem.whole_has_id(id))) {
      throw InputError(table.location(row, column), "no item has the id " + io::in_quotes(id));
    }
    items[row] = absent_item;
  }
  return items;
}

struct Groups::State {
  struct Membership {
    Index item = 0;
    Index group = 0;
    std::size_t row = 0;  // of the source table
  };

  std::string noun;
  bool is_listed = false;  // whether a table of capacities names all the groups
  std::size_t common_capacity = 0;
  Names names;
  std::vector<std::size_t> capacities;
  std::vector<Membership> memberships;
  Table source;  // the table and column last read
  std::string source_column;

  void add(Index item, Index group, std::size_t row) {
    const bool is_new = group == capacities.size();
    if (is_new && is_listed) {
      const std::vector<std::string> known(names.all().begin(), names.all().begin() + group);
      throw InputError(source.location(row, source_column),
                       fmt::format("unknown {} {}{}; the table of capacities has no such id", noun,
                                   io::in_quotes(names.all()[group]),
                                   io::suggestion(names.all()[group], known)));
    }
    if (is_new) capacities.push_back(common_capacity);
    memberships.push_back({.item = item, .group = group, .row = row});
  }
};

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

Groups::Groups(const Arguments& arguments, std::string noun) : state_(std::make_unique<State>()) {
  state_->noun = std::move(noun);
  const Value& given = arguments.value("capacity");
  const bool is_scalar = given.shape == Value::Shape::scalar;
  if (given.shape == Value::Shape::empty || (is_scalar && given.text.empty())) {
    io::reject_value(given, capacity_parameter(state_->noun).expected());
  }
  if (is_scalar && io::WrittenNumber(given.text).is_number()) {
    state_->common_capacity =
        io::read_integer(given, Parameter::integer("capacity", "").at_least(0));
    return;
  }
  if (given.shape == Value::Shape::map && given.find("file") == nullptr) {
    io::reject_value(given, "a number, a file, or a list such as [{id: north, capacity: 3}]");
  }
  const Table table = arguments.table("capacity");
  state_->is_listed = true;
  state_->capacities = table.counts("capacity");
  // Row numbers are no stand-in for ids here: they would pass for the names of other groups.
  static_cast<void>(table.texts("id"));
  for (const std::string& id : table.ids()) state_->names.number(id);
}

Groups::Groups(const Arguments& arguments, const std::string& table_key, std::string noun)
    : Groups(arguments, std::move(noun)) {
  if (arguments.has("column") == arguments.has(table_key)) {
    arguments.reject("column",
                     fmt::format("give one of column, which lists each item's {0}s, and {1}, a "
                                 "table with the columns item and {0}",
                                 state_->noun, table_key));
  }
  if (arguments.has("column")) {
    state_->source = arguments.problem().table;
    state_->source_column = arguments.text("column");
    const auto lists = state_->source.lists(state_->source_column);
    for (Index item = 0; item < lists.size(); ++item) {
      for (const std::string_view name : lists[item])
        state_->add(item, state_->names.number(name), item);
    }
    if (const auto warning = host::check_separators(state_->source, state_->source_column, lists);
        warning && !state_->is_listed) {
      arguments.warn("column", *warning);
    }
    if (!state_->is_listed) warn_of_look_alikes(arguments, state_->names);
    return;
  }
  state_->source = arguments.table(table_key);
  state_->source_column = state_->noun;
  const std::vector<Index> items = items_named_in(state_->source, "item", arguments.problem());
  const std::vector<std::string_view> names = state_->source.texts(state_->noun);
  for (std::size_t row = 0; row < items.size(); ++row) {
    if (items[row] != absent_item) state_->add(items[row], state_->names.number(names[row]), row);
  }
  if (!state_->is_listed) warn_of_look_alikes(arguments, state_->names);
}

Groups::Groups(Groups&& other) noexcept = default;
Groups& Groups::operator=(Groups&& other) noexcept = default;
Groups::~Groups() = default;

std::vector<Index> Groups::add_column(const Table& items, const std::string& column) {
  state_->source = items;
  state_->source_column = column;
  std::vector<Index> groups = state_->names.numbers(items.texts(column));
  state_->memberships.reserve(state_->memberships.size() + groups.size());
  for (Index item = 0; item < groups.size(); ++item) state_->add(item, groups[item], item);
  return groups;
}

const std::string& Groups::name(Index group) const { return state_->names.all()[group]; }

std::vector<SystemRow> Groups::rows() const {
  // A counting sort, since filling many small lists at once would mostly wait for memory.
  std::vector<std::size_t> starts(state_->capacities.size() + 2);
  for (const State::Membership& member : state_->memberships) ++starts[member.group + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Index> sorted(state_->memberships.size());
  for (const State::Membership& member : state_->memberships)
    sorted[starts[member.group + 1]++] = member.item;

  std::vector<SystemRow> rows(state_->capacities.size());
  for (std::size_t group = 0; group < rows.size(); ++group) {
    std::vector<Index>& items = rows[group].items;
    items.assign(sorted.data() + starts[group], sorted.data() + starts[group + 1]);
    std::ranges::sort(items);
    items.erase(std::ranges::unique(items).begin(), items.end());
    rows[group].capacity = state_->capacities[group];
  }
  return rows;
}

Location Groups::location(Index item, Index group) const {
  const auto found =
      std::ranges::find_if(state_->memberships, [&](const State::Membership& member) {
        return member.item == item && member.group == group;
      });
  return state_->source.location(
      found != state_->memberships.end() ? found->row : state_->source.row_count(),
      state_->source_column);
}

}  // namespace normpack
