#include "api/config/view_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "api/config/each.hpp"
#include "host/columns/parts.hpp"
#include "io/parameters/validation.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "io/text/written_number.hpp"
#include "model/simplest_view.hpp"

namespace normpack::api {
namespace {

using Over = View::Over;

double read_one_amount(const Value& value) {
  return io::read_number(value, Parameter::number("", "").at_least(0));
}

bool reads_size_column(const Arguments& keys) {
  if (keys.value("over").text == "used") return false;
  return !keys.has("size") || io::folded(keys.text("size")) == "size";
}

bool divides_by_default(const Arguments& keys) {
  return reads_size_column(keys) && !keys.has("capacity") && !keys.has("group");
}

Over read_over(const Arguments& keys, const Fleet* fleet) {
  if (!keys.has("over")) return fleet != nullptr ? Over::machines : Over::choices;
  const std::string over = keys.text("over");
  if (over == "items") return Over::choices;
  if (fleet == nullptr) {
    io::reject_value(keys.value("over"), "items, since this problem has no jobs or machines");
  }
  if (over == "used") return Over::used;
  return over == "jobs" || over == "clients" ? Over::choices : Over::machines;
}

void refuse_keys_of_loads(const Arguments& keys, const Fleet* fleet) {
  for (const char* key : {"capacity", "base"}) {
    if (!keys.has(key)) continue;
    keys.reject(key, fmt::format("{} goes with the loads of machines, but {}", key,
                                 fleet == nullptr ? "this problem has none; set the limit instead"
                                                  : "it has over: " + keys.text("over")));
  }
}

// A column, or one number for all.
std::vector<double> amounts_at(const Arguments& keys, const char* key,
                               host::ProblemColumns& columns, bool of_machines) {
  const Value& given = keys.value(key);
  if (!columns.is_one_number(keys, key)) return columns.amounts(given, of_machines);
  std::vector<double> all(of_machines ? columns.machine_count() : columns.item_count(),
                          read_one_amount(given));
  return all;
}

std::vector<double> read_sizes(const Arguments& keys, host::ProblemColumns& columns, Over over) {
  if (over == Over::used) {
    return keys.has("size") ? amounts_at(keys, "size", columns, true)
                            : std::vector<double>(columns.machine_count(), 1);
  }
  if (reads_size_column(keys)) return columns.problem().sizes;
  const std::string name = keys.text("size");
  if (!columns.is_one_number(keys, "size") && !columns.has_column(name, false) &&
      columns.has_column(name, true)) {
    keys.reject("size", fmt::format("{} is a {} column, which size reads only with over: used",
                                    io::in_quotes(name), columns.problem().fleet->machine_word));
  }
  return amounts_at(keys, "size", columns, false);
}

void read_loads(const Arguments& keys, host::ProblemColumns& columns, View& view) {
  if (keys.has("base")) view.bases = amounts_at(keys, "base", columns, true);
  if (keys.has("capacity")) view.capacities = amounts_at(keys, "capacity", columns, true);
  view.divides_by_speed = divides_by_default(keys);
}

void read_group(const Arguments& keys, host::ProblemColumns& columns, const host::Matches& matches,
                ViewAsWritten& read) {
  View& view = read.view;
  const Value& name = keys.value("group");
  const host::Labels& labels =
      view.over == Over::choices ? columns.labels(name) : columns.machine_labels(name);
  labels.require_values(matches.side(labels.of_machines()));
  labels.warn_of_look_alikes(keys, "group");
  (labels.of_machines() ? view.machine_groups : view.item_groups) = labels.by_row();
  read.budget.group_names = labels.values();
}

// A capacity of 0 holds in every part of a view, so a part cannot be freed of it.
void refuse_unlimited_at_no_capacity(const Arguments& keys, const ViewAsWritten& read,
                                     const host::Matches& matches, const Fleet& fleet) {
  const View& view = read.view;
  std::vector<bool> has_no_limit(view.machine_part_count);
  for (const auto& [part, limit] : read.budget.limits) {
    if (std::isinf(limit)) has_no_limit[part % view.machine_part_count] = true;
  }
  const std::vector<double> divisors = view.divisors(fleet);
  for (Index i = 0; i < fleet.machines.size(); ++i) {
    if (!matches.machines[i] || divisors[view.entry_of(0, i)] > 0) continue;
    if (!has_no_limit[view.machine_parts.empty() ? 0 : view.machine_parts[i]]) continue;
    keys.reject(
        "limit",
        fmt::format("the {} {} has a capacity of 0, and a limit of inf for only some {}s; "
                    "give those a finite limit, or leave them out with where",
                    fleet.machine_word, io::in_quotes(fleet.machines[i].id), fleet.job_word));
  }
}

// In each part: the machines, the groups or the jobs that match.
EntryCount count_entries(const View& view, const host::Matches& matches, const Fleet* fleet) {
  const bool by_machine = view.over != Over::choices || !view.machine_groups.empty();
  const bool has_groups = !view.item_groups.empty() || !view.machine_groups.empty();
  const std::vector<bool>& counts = matches.side(by_machine);
  const std::vector<Index>& parts = by_machine ? view.machine_parts : view.item_parts;
  std::vector<std::pair<Index, Index>> entries;
  for (Index row = 0; row < counts.size(); ++row) {
    if (!counts[row]) continue;
    Index entry = by_machine ? view.entry_of(0, row) : view.entry_of(row, 0);
    if (!by_machine && !has_groups && fleet != nullptr) entry = fleet->job_of(row);
    entries.emplace_back(parts.empty() ? 0 : parts[row], entry);
  }
  if (!std::ranges::is_sorted(entries)) std::ranges::sort(entries);
  entries.erase(std::ranges::unique(entries).begin(), entries.end());
  std::vector<std::size_t> by_part(by_machine ? view.machine_part_count : view.item_part_count);
  for (const auto& [part, entry] : entries) ++by_part[part];
  const auto [least, most] = std::ranges::minmax(by_part);
  return {.most = most, .is_fixed = least == most && (view.over == Over::machines || has_groups)};
}

void apply_matches(View& view, std::vector<double> sizes, host::Matches matches) {
  if (view.over == Over::used) {
    view.counts = std::move(matches.items);
  } else {
    for (std::size_t item = 0; item < sizes.size(); ++item) {
      if (!matches.items[item]) sizes[item] = 0;
    }
  }
  view.counts_on = std::move(matches.machines);
  view.set_sizes(std::move(sizes));
}

std::string resource_named_by(const Arguments& keys, const host::ProblemColumns& columns) {
  if (keys.has("size") && !columns.is_one_number(keys, "size")) return keys.text("size");
  if (reads_size_column(keys)) return "size";
  const bool names_capacity = keys.has("capacity") && !columns.is_one_number(keys, "capacity");
  return names_capacity ? keys.text("capacity") : "count";
}

}  // namespace

void add_wanted_columns(const Arguments& keys, io::WantedColumns& wanted) {
  for (const char* key : {"size", "capacity", "base"}) {
    if (!keys.has(key)) continue;
    if (io::WrittenNumber(keys.text(key)).is_number())
      static_cast<void>(read_one_amount(keys.value(key)));
    if (keys.text(key) != "1") wanted.amounts.push_back(keys.text(key));
  }
  for (const char* key : {"size", "capacity", "base", "group"}) {
    if (keys.has(key)) wanted.named.insert(io::folded(keys.text(key)));
  }
  for (const Value& column : host::columns_in_where(keys))
    wanted.named.insert(io::folded(column.text));
  if (keys.has("each")) {
    const Value& each = keys.value("each");
    host::require_form_of_each(keys);
    for (const Value& name : host::one_or_more(each)) wanted.named.insert(io::folded(name.text));
  }

  const std::string& over = keys.value("over").text;
  const bool may_be_loads = over.empty() || over == "machines" || over == "facilities";
  wanted.size = wanted.size || reads_size_column(keys);
  wanted.speed = wanted.speed || (may_be_loads && divides_by_default(keys));
}

ViewAsWritten read_view(const Arguments& keys, host::ProblemColumns& columns, bool has_limit) {
  const Fleet* fleet = columns.problem().fleet.get();
  ViewAsWritten read{.view = {.over = read_over(keys, fleet)},
                     .budget = {.view = nullptr, .resource = resource_named_by(keys, columns)}};
  View& view = read.view;
  if (view.over != Over::machines) refuse_keys_of_loads(keys, fleet);
  std::vector<double> sizes = read_sizes(keys, columns, view.over);
  if (view.over == Over::machines) read_loads(keys, columns, view);
  host::Matches matches = host::read_where(keys, columns);
  read.limit = read_each(keys, columns, matches, view, read.budget, has_limit);
  if (keys.has("group")) read_group(keys, columns, matches, read);
  if (!view.capacities.empty()) refuse_unlimited_at_no_capacity(keys, read, matches, *fleet);
  read.budget.has_where = std::ranges::count(matches.items, false) > 0 ||
                          std::ranges::count(matches.machines, false) > 0;
  read.entries = count_entries(view, matches, fleet);
  apply_matches(view, std::move(sizes), std::move(matches));
  view = model::simplest_form(std::move(view), columns.problem());
  if (view.item_groups.empty() && view.machine_groups.empty()) read.budget.group_names.clear();
  return read;
}

}  // namespace normpack::api
