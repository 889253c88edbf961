#include "api/config/each.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>

#include "api/config/sections.hpp"
#include "api/problems/id_index.hpp"
#include "io/files/reading_scope.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/table_data.hpp"
#include "io/text/wording.hpp"
#include "io/text/written_number.hpp"

namespace normpack::api {
namespace {

using Columns = std::vector<const Labels*>;
using Combination = std::vector<Index>;  // a value of each column

// The combinations of values that the matching items have, or the matching machines.
struct PartsOfSide {
  std::vector<Index> by_row;                 // empty if no column is of this side
  std::vector<std::size_t> first_rows = {};  // by part

  [[nodiscard]] Index count() const {
    return std::max(Index{1}, static_cast<Index>(first_rows.size()));
  }
  [[nodiscard]] Index of(std::size_t row) const { return by_row.empty() ? 0 : by_row[row]; }
};

PartsOfSide parts_of_side(const Columns& each, const Matches& matches, bool of_machines) {
  const std::vector<bool>& counts = matches.side(of_machines);
  PartsOfSide parts;
  for (const Labels* labels : each) {
    if (labels->of_machines() != of_machines) continue;
    labels->require_values(counts);
    parts.by_row.resize(counts.size());
    parts.first_rows.clear();
    std::unordered_map<std::uint64_t, Index> numbers;
    io::ReadingPace pace;
    for (std::size_t row = 0; row < counts.size(); ++row) {
      if (!counts[row]) continue;
      const std::uint64_t pair = (std::uint64_t{parts.by_row[row]} << 32U) | labels->by_row()[row];
      const auto [number, is_new] = numbers.try_emplace(pair, static_cast<Index>(numbers.size()));
      parts.by_row[row] = number->second;
      if (is_new) parts.first_rows.push_back(row);
      pace.step();
    }
  }
  return parts;
}

std::vector<std::string> names_of_parts(const Columns& each, const PartsOfSide& parts,
                                        bool of_machines) {
  std::vector<std::string> names(parts.first_rows.size());
  for (const Labels* labels : each) {
    for (std::size_t k = 0; labels->of_machines() == of_machines && k < names.size(); ++k) {
      if (!names[k].empty()) names[k] += ", ";
      names[k] += labels->values()[labels->by_row()[parts.first_rows[k]]];
    }
  }
  return names;
}

struct AllParts {
  AllParts(const Columns& columns, const Matches& matches)
      : each(&columns),
        items(parts_of_side(columns, matches, false)),
        machines(parts_of_side(columns, matches, true)) {}

  [[nodiscard]] std::uint64_t number(Index item_part, Index machine_part) const {
    return (std::uint64_t{item_part} * machines.count()) + machine_part;
  }
  [[nodiscard]] Combination values_of(std::uint64_t part) const {
    Combination values;
    for (const Labels* labels : *each) {
      values.push_back(
          labels->by_row()[labels->of_machines() ? machines.first_rows[part % machines.count()]
                                                 : items.first_rows[part / machines.count()]]);
    }
    return values;
  }

  const Columns* each;
  PartsOfSide items;
  PartsOfSide machines;
};

// Each part that a matching choice or a base is in, at least once.
template <class Visit>
void visit_parts(const AllParts& parts, const Matches& matches, const Fleet* fleet,
                 const View& view, const Visit& visit) {
  if (std::ranges::count(matches.items, true) == 0 && !parts.items.by_row.empty()) return;
  std::set<Index> with_every_item;
  if (fleet == nullptr) with_every_item.insert(0);
  for (Index i = 0; fleet != nullptr && i < matches.machines.size(); ++i) {
    if (matches.machines[i] && (fleet->takes_any_job || view.base_of(i) > 0)) {
      with_every_item.insert(parts.machines.of(i));
    }
  }
  for (const Index machine_part : with_every_item) {
    for (Index k = 0; k < parts.items.count(); ++k) visit(parts.number(k, machine_part));
  }
  for (Index item = 0; fleet != nullptr && item < fleet->options.size(); ++item) {
    const Index machine = fleet->options[item].machine;
    if (!matches.items[item] || !matches.machines[machine]) continue;
    visit(parts.number(parts.items.of(item), parts.machines.of(machine)));
  }
}

std::vector<double> limits_in(const Table& table) {
  const Table::Data& data = *Table::Data::of(table);
  const std::size_t column = data.require("limit", data.header);
  std::vector<Index> finite;
  for (Index row = 0; row < table.row_count(); ++row) {
    if (!io::means_infinity(data.at(row, column))) finite.push_back(row);
  }
  const std::vector<double> numbers =
      Table::Data::of(table.rows(finite))
          ->numbers(column, {.expected = "a number at least 0, or inf", .at_least_zero = true});
  std::vector<double> limits(table.row_count(), std::numeric_limits<double>::infinity());
  for (std::size_t k = 0; k < finite.size(); ++k) limits[finite[k]] = numbers[k];
  return limits;
}

// Its rows go by `id`, or by a column for each of those in `each`.
std::map<Combination, double> read_limit_table(const Arguments& keys, const Columns& each) {
  const Table table = keys.table("limit");
  const std::span<const Value> names = one_or_more(keys.value("each"));
  std::vector<std::string> headings;
  std::vector<std::vector<std::string_view>> cells;
  for (const Value& name : names) {
    const bool goes_by_id =
        names.size() == 1 && (table.has_column("id") || !table.has_column(name.text));
    cells.push_back(table.texts(headings.emplace_back(goes_by_id ? "id" : name.text)));
  }
  const std::vector<double> limits = limits_in(table);
  std::map<Combination, double> found;
  std::vector<std::string> unknown;
  for (std::size_t row = 0; row < limits.size(); ++row) {
    Combination values;
    for (std::size_t k = 0; k < each.size(); ++k) {
      const std::vector<Index> matching = each[k]->matching(cells[k][row]);
      if (matching.empty()) unknown.emplace_back(cells[k][row]);
      if (!matching.empty()) values.push_back(matching.front());
    }
    if (values.size() < each.size() || found.emplace(values, limits[row]).second) continue;
    throw InputError(table.location(row, headings.front()),
                     io::in_quotes(cells.front()[row]) + " has a limit in an earlier row already");
  }
  if (!unknown.empty()) {
    keys.warn("limit", "the table has limits for values that no row has: " + io::listed(unknown));
  }
  return found;
}

std::map<std::uint64_t, double> limits_by_part(const Arguments& keys, const AllParts& parts,
                                               const std::map<Combination, double>& table,
                                               const Matches& matches, const Fleet* fleet,
                                               const View& view) {
  std::map<std::uint64_t, double> limits;
  visit_parts(parts, matches, fleet, view, [&](std::uint64_t part) {
    if (limits.contains(part)) return;
    const Combination values = parts.values_of(part);
    if (const auto row = table.find(values); row != table.end()) {
      limits.emplace(part, row->second);
      return;
    }
    std::vector<std::string> words;
    words.reserve(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      words.push_back((*parts.each)[k]->values()[values[k]]);
    }
    keys.reject("limit", fmt::format("the table has no row for '{}'; give it a limit, or inf",
                                     io::listed(words)));
  });
  return limits;
}

// Leaves out the items and the machines whose parts all lack a finite limit.
void drop_unlimited(Matches& matches, const AllParts& parts,
                    const std::map<std::uint64_t, double>& limits) {
  std::vector<bool> limits_items(parts.items.count());
  std::vector<bool> limits_machines(parts.machines.count());
  for (const auto& [part, limit] : limits) {
    if (std::isinf(limit)) continue;
    limits_items[part / parts.machines.count()] = true;
    limits_machines[part % parts.machines.count()] = true;
  }
  for (std::size_t i = 0; i < matches.machines.size(); ++i) {
    if (!limits_machines[parts.machines.of(i)]) matches.machines[i] = false;
  }
  for (std::size_t item = 0; item < matches.items.size(); ++item) {
    if (!limits_items[parts.items.of(item)]) matches.items[item] = false;
  }
}

}  // namespace

bool has_limit_table(const Arguments& keys) {
  const Value& limit = keys.value("limit");
  if (!keys.has("each") || limit.shape == Value::Shape::empty) return false;
  return limit.shape != Value::Shape::scalar ||
         (!limit.text.empty() && !io::means_infinity(limit.text) &&
          !io::WrittenNumber(limit.text).is_number());
}

double read_single_limit(const Arguments& keys) {
  const Value& limit = keys.value("limit");
  if (limit.shape == Value::Shape::list || limit.shape == Value::Shape::map) {
    io::reject_value(limit, single_limit().expected() + "; a table of limits needs the key each");
  }
  return io::read_number(limit, single_limit());
}

double read_each(const Arguments& keys, ProblemColumns& columns, Matches& matches, View& view,
                 BudgetView& parts) {
  if (!keys.has("each")) return read_single_limit(keys);
  Columns each;
  for (const Value& name : one_or_more(keys.value("each"))) each.push_back(&columns.labels(name));
  for (const Labels* labels : each) labels->warn_of_look_alikes(keys, "each");
  const Fleet* fleet = columns.problem().fleet.get();
  AllParts all(each, matches);
  double highest = has_limit_table(keys) ? -1 : read_single_limit(keys);
  if (has_limit_table(keys)) {
    const std::map<Combination, double> table = read_limit_table(keys, each);
    const auto limits = limits_by_part(keys, all, table, matches, fleet, view);
    for (const auto& [part, limit] : limits) {
      if (std::isfinite(limit)) highest = std::max(highest, limit);
    }
    if (highest >= 0) {
      drop_unlimited(matches, all, limits);
      all = AllParts(each, matches);
      parts.limits = limits_by_part(keys, all, table, matches, fleet, view);
      std::erase_if(parts.limits, [&](const auto& part) { return part.second == highest; });
    }
  }
  parts.item_part_names = names_of_parts(each, all.items, false);
  parts.machine_part_names = names_of_parts(each, all.machines, true);
  view.item_part_count = all.items.count();
  view.machine_part_count = all.machines.count();
  if (view.item_part_count > 1) view.item_parts = std::move(all.items.by_row);
  if (view.machine_part_count > 1) view.machine_parts = std::move(all.machines.by_row);
  return highest >= 0 ? highest : std::numeric_limits<double>::infinity();
}

}  // namespace normpack::api
