#include "host/columns/where.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::host {
namespace {

// By value of the column.
std::vector<bool> wanted_values(const Arguments& keys, const std::string& column,
                                const Value& given, const Labels& labels) {
  constexpr std::string_view expected = "a value, or a list of one or more";
  if (one_or_more(given).empty()) io::reject_value(given, expected);
  std::vector<bool> wanted(labels.values().size());
  std::vector<std::string> absent;
  for (const Value& value : one_or_more(given)) {
    if (value.shape != Value::Shape::scalar) io::reject_value(value, expected);
    const std::vector<Index> found =
        labels.matching(io::composed(std::string(io::without_spaces(value.text))));
    for (const Index label : found) wanted[label] = true;
    if (found.empty()) absent.push_back(value.text);
  }
  labels.refuse_errors(wanted);
  labels.warn_of_look_alikes(keys, "where", wanted);
  if (absent.empty()) return wanted;
  const std::string message =
      fmt::format("no row has the {} {}{}; the values are {}", io::printable(column),
                  absent.size() == 1 ? io::in_quotes(absent.front()) : io::listed(absent),
                  io::suggestion(absent.front(), labels.values()),
                  labels.values().empty() ? "none" : io::listed(labels.values()));
  if (absent.size() == one_or_more(given).size()) throw InputError(given.where, message);
  keys.warn("where", message);
  return wanted;
}

// Such as "tier: gold, silver".
std::string values_among(const std::vector<bool>& rows, const std::string& column,
                         const Labels& labels) {
  std::vector<bool> occurs(labels.values().size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row]) occurs[labels.by_row()[row]] = true;
  }
  std::vector<std::string> values;
  for (std::size_t label = 0; label < occurs.size(); ++label) {
    if (occurs[label]) values.push_back(labels.values()[label]);
  }
  return fmt::format("{}: {}", io::printable(column), io::listed(values));
}

bool holds_any(const std::vector<bool>& rows) { return std::ranges::count(rows, true) > 0; }

// The machines that a matching choice is on.
std::vector<bool> machines_reached(const Matches& matches, const Fleet& fleet) {
  if (fleet.takes_any_job) return matches.machines;
  std::vector<bool> reached(fleet.machines.size());
  for (std::size_t item = 0; item < fleet.options.size(); ++item) {
    if (matches.items[item]) reached[fleet.options[item].machine] = true;
  }
  return reached;
}

void keep_wanted(std::vector<bool>& rows, const Labels& labels, const std::vector<bool>& wanted) {
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!wanted[labels.by_row()[row]]) rows[row] = false;
  }
}

void narrow(Matches& matches, const Labels& labels, const std::vector<bool>& wanted,
            const Fleet* fleet) {
  keep_wanted(matches.side(labels.of_machines()), labels, wanted);
  for (std::size_t item = 0; fleet != nullptr && item < fleet->options.size(); ++item) {
    if (!matches.machines[fleet->options[item].machine]) matches.items[item] = false;
  }
}

}  // namespace

std::span<const Value> one_or_more(const Value& value) {
  return value.shape == Value::Shape::list ? std::span(value.children) : std::span(&value, 1);
}

std::vector<Value> columns_in_where(const Arguments& keys) {
  const Value& where = keys.value("where");
  if (keys.has("where") && where.keys.empty()) {
    io::reject_value(where, "a map from one or more columns to values, such as {tier: gold}");
  }
  std::vector<Value> names;
  for (std::size_t k = 0; k < where.keys.size(); ++k) {
    names.emplace_back(Value::scalar(where.keys[k])).where = where.children[k].where;
  }
  return names;
}

std::vector<bool> read_own_where(const Arguments& keys, ProblemColumns& columns, bool of_machines) {
  std::vector<bool> rows(of_machines ? columns.machine_count() : columns.job_count(), true);
  for (const Value& name : columns_in_where(keys)) {
    const Value& given = *keys.value("where").find(name.text);
    const Labels labels = columns.own_labels(name, of_machines);
    const std::vector<bool> before = rows;
    keep_wanted(rows, labels, wanted_values(keys, name.text, given, labels));
    if (holds_any(rows)) continue;
    throw InputError(
        given.where,
        fmt::format("no {} matches; those that match the columns before it have these values of {}",
                    columns.noun(of_machines), values_among(before, name.text, labels)));
  }
  return rows;
}

Matches read_where(const Arguments& keys, ProblemColumns& columns) {
  Matches matches{std::vector(columns.item_count(), true),
                  std::vector(columns.machine_count(), true)};
  const Value& where = keys.value("where");
  const Fleet* fleet = columns.problem().fleet.get();
  const std::vector<Value> names = columns_in_where(keys);
  for (std::size_t k = 0; k < names.size(); ++k) {
    const Value& given = where.children[k];
    const Value& name = names[k];
    const Labels& labels = columns.labels(name);
    const Matches before = matches;
    narrow(matches, labels, wanted_values(keys, name.text, given, labels), fleet);
    if (holds_any(matches.items) && (fleet == nullptr || holds_any(matches.machines))) continue;
    const std::vector<bool> rows =
        fleet != nullptr && labels.of_machines() ? machines_reached(before, *fleet) : before.items;
    throw InputError(given.where,
                     fmt::format("no choice matches; {} have these values of {}",
                                 k == 0 ? "the choices" : "those that match the columns before it",
                                 values_among(rows, name.text, labels)));
  }
  return matches;
}

}  // namespace normpack::host
