#include "normpack/toolkit/choices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "host/columns/parts.hpp"
#include "host/columns/spelling.hpp"
#include "io/parameters/validation.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack {
namespace {

std::vector<Index> rows_that_match(const std::vector<bool>& matches) {
  std::vector<Index> rows;
  for (Index row = 0; row < matches.size(); ++row) {
    if (matches[row]) rows.push_back(row);
  }
  return rows;
}

double one_limit(const Value& given, const std::string& no_limit) {
  if (given.shape == Value::Shape::list || given.shape == Value::Shape::map) {
    io::reject_value(given, "a number; a table of limits needs the key each");
  }
  if (const auto infinite = host::infinity_in(given.text, no_limit)) return *infinite;
  return io::read_number(given, Parameter::number("", ""));
}

}  // namespace

Parameter where_parameter(std::string help) {
  return Parameter::any("where", "a map from columns to values", std::move(help));
}

Parameter each_parameter(std::string help) {
  return Parameter::any("each", "a column or a list of them", std::move(help));
}

std::vector<Index> matching_jobs(const Arguments& arguments) {
  host::ProblemColumns columns(arguments.problem());
  return rows_that_match(host::read_own_where(arguments, columns, false));
}

std::vector<Index> matching_machines(const Arguments& arguments) {
  if (!arguments.problem().fleet) arguments.reject("where", "this problem has no machines");
  host::ProblemColumns columns(arguments.problem());
  return rows_that_match(host::read_own_where(arguments, columns, true));
}

Table table_of_jobs(const Arguments& arguments, std::string_view key) {
  return host::ProblemColumns(arguments.problem()).job_table(arguments.value(key));
}

KnownIds::KnownIds(const std::vector<std::string>& ids, std::string noun)
    : names_(host::numbered_ids(ids)), count_(ids.size()), noun_(std::move(noun)) {}

Index KnownIds::number(std::string_view id, const Table& table, std::size_t row,
                       std::string_view column) {
  const Index found = names_.number(io::composed(std::string(id)));
  if (found < count_) return found;
  std::vector<std::string> known = names_.all();
  known.resize(count_);
  throw InputError(
      table.location(row, column),
      fmt::format("unknown {} {}{}", noun_, io::in_quotes(id), io::suggestion(id, known)));
}

std::vector<Index> KnownIds::numbers(const Table& table, std::string_view column) {
  std::vector<Index> found;
  for (const std::string_view id : table.texts(column)) {
    found.push_back(number(id, table, found.size(), column));
  }
  return found;
}

struct Choices::State {
  State(const Arguments& arguments, bool has_each)
      : keys(&arguments),
        columns(arguments.problem()),
        fleet(columns.problem().fleet.get()),
        matches(host::read_where(arguments, columns)),
        each(has_each ? host::read_each_columns(arguments, columns) : host::EachColumns()),
        all(each, matches) {
    split_items();
    if (goes_anywhere()) split_machines();
  }

  [[nodiscard]] bool goes_anywhere() const { return fleet != nullptr && fleet->takes_any_job; }
  [[nodiscard]] bool has_options() const { return fleet != nullptr && !fleet->takes_any_job; }

  // By the columns of one side, or where each item has its machine, of both.
  [[nodiscard]] std::string name_of(std::size_t row, bool of_machines) const {
    std::string name;
    for (std::size_t k = 0; k < each.size(); ++k) {
      const bool is_own = each[k]->of_machines() == of_machines;
      if (!is_own && goes_anywhere()) continue;
      const Index value = each[k]->by_row()[is_own ? row : fleet->options[row].machine];
      name += fmt::format("{}{} {}", name.empty() ? "" : ", ",
                          io::printable(host::one_or_more(keys->value("each"))[k].text),
                          io::in_quotes(each[k]->values()[value]));
    }
    return name;
  }

  void split_items() {
    parts.items.assign(matches.items.size(), MachineParts::none);
    std::unordered_map<std::uint64_t, Index> known;
    for (Index item = 0; item < matches.items.size(); ++item) {
      if (item % 4096 == 4095) keys->throw_if_stopped();
      if (!matches.items[item]) continue;
      const std::uint64_t number = all.number(
          all.items.of(item), has_options() ? all.machines.of(fleet->options[item].machine) : 0);
      const auto [part, is_new] = known.try_emplace(number, static_cast<Index>(known.size()));
      parts.items[item] = part->second;
      if (!is_new) continue;
      parts.names.push_back(name_of(item, false));
      numbers_of_parts.push_back(number);
    }
    if (each.empty()) parts.names.resize(1);  // a total over no choices is still 0
  }

  void split_machines() {
    if (all.machines.by_row.empty() && std::ranges::count(matches.machines, false) == 0) return;
    for (Index machine = 0; machine < matches.machines.size(); ++machine) {
      parts.machines.parts.push_back(matches.machines[machine] ? all.machines.of(machine)
                                                               : MachineParts::none);
    }
    for (const std::size_t machine : all.machines.first_rows) {
      parts.machines.names.push_back(name_of(machine, true));
    }
    parts.machines.names.resize(all.machines.count());
  }

  // A floor holds only for the values of `each` that a matching choice has. That is no surprise
  // if `where` keeps or drops each value as a whole.
  void warn_of_skipped_values(const std::string& key) const {
    if (each.size() != 1 || (each[0]->of_machines() && goes_anywhere())) return;
    const host::Labels& labels = *each[0];
    std::vector<bool> has_match(labels.values().size());
    std::vector<bool> has_other(labels.values().size());
    for (Index item = 0; item < matches.items.size(); ++item) {
      const Index value =
          labels.by_row()[labels.of_machines() ? fleet->options[item].machine : item];
      (matches.items[item] ? has_match : has_other)[value] = true;
    }
    bool splits_a_value = false;
    std::vector<std::string> skipped;
    for (std::size_t value = 0; value < has_match.size(); ++value) {
      splits_a_value = splits_a_value || (has_match[value] && has_other[value]);
      if (has_other[value] && !has_match[value] && !labels.values()[value].empty()) {
        skipped.push_back(labels.values()[value]);
      }
    }
    if (!splits_a_value || skipped.empty()) return;
    keys->warn(key,
               fmt::format("no choice of the {} {} matches `where`, so this is not asked of it",
                           io::printable(host::one_or_more(keys->value("each"))[0].text),
                           io::listed(skipped)));
  }

  const Arguments* keys;
  host::ProblemColumns columns;
  const Fleet* fleet;
  host::Matches matches;
  host::EachColumns each;
  host::AllParts all;
  Parts parts;
  std::vector<std::uint64_t> numbers_of_parts;  // in `all`, by items' part
};

Choices::Choices(const Arguments& arguments, bool has_each)
    : state_(std::make_unique<State>(arguments, has_each)) {}

Choices::~Choices() = default;

const Choices::Parts& Choices::parts() const { return state_->parts; }

Choices::Numbers Choices::numbers(std::string_view key) const {
  const Value& given = state_->keys->value(key);
  Numbers found{std::vector(state_->columns.item_count(), 1.0)};
  if (state_->columns.is_one_number(*state_->keys, key)) {
    std::ranges::fill(found.items, io::read_number(given, Parameter::number("", "")));
    return found;
  }
  if (found.items.empty()) return found;
  const bool of_machines = state_->columns.is_of_machines(given);
  std::vector<double> cells =
      state_->columns.numbers(given, of_machines, state_->matches.side(of_machines));
  if (of_machines && state_->has_options()) {
    for (Index item = 0; item < found.items.size(); ++item) {
      found.items[item] = cells[state_->fleet->options[item].machine];
    }
  } else {
    (of_machines ? found.machines : found.items) = std::move(cells);
  }
  return found;
}

Choices::Limits Choices::limits(const std::string& key, const std::string& no_limit) const {
  const Arguments& keys = *state_->keys;
  if (state_->each.empty() || !host::has_limit_table(keys, key)) {
    const double limit = one_limit(keys.value(key), no_limit);
    if (no_limit != "inf" && limit > 0) state_->warn_of_skipped_values(key);
    return {{limit}, {keys.value(key).where}};
  }
  const host::LimitTable table(keys, key, state_->each,
                               {.no_limit = no_limit, .refuses_unknown = true});
  const Index machine_parts = state_->goes_anywhere() ? state_->all.machines.count() : 1;
  Limits found;
  for (const std::uint64_t first : state_->numbers_of_parts) {
    for (Index k = 0; k < machine_parts; ++k) {
      const std::size_t row = table.row_of(state_->all.values_of(first + k));
      found.values.push_back(table.limit(row));
      found.locations.push_back(table.location(row));
    }
  }
  return found;
}

}  // namespace normpack
