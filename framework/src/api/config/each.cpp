#include "api/config/each.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "api/config/sections.hpp"
#include "host/columns/parts.hpp"
#include "io/parameters/validation.hpp"
#include "io/text/wording.hpp"

namespace normpack::api {
namespace {

using host::AllParts;
using host::Labels;
using host::Matches;
using host::PartsOfSide;

std::vector<std::string> names_of_parts(const host::EachColumns& each, const PartsOfSide& parts,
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

std::map<std::uint64_t, double> limits_by_part(const AllParts& parts, const host::LimitTable& table,
                                               const Matches& matches, const Fleet* fleet,
                                               const View& view) {
  std::map<std::uint64_t, double> limits;
  visit_parts(parts, matches, fleet, view, [&](std::uint64_t part) {
    if (!limits.contains(part)) limits[part] = table.limit(table.row_of(parts.values_of(part)));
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

double read_single_limit(const Arguments& keys) {
  const Value& limit = keys.value("limit");
  if (limit.shape == Value::Shape::list || limit.shape == Value::Shape::map) {
    io::reject_value(limit, single_limit().expected() + "; a table of limits needs the key each");
  }
  return io::read_number(limit, single_limit());
}

double read_each(const Arguments& keys, host::ProblemColumns& columns, Matches& matches, View& view,
                 BudgetView& parts, bool has_limit) {
  const auto single_limit = [&] { return has_limit ? read_single_limit(keys) : HUGE_VAL; };
  if (!keys.has("each")) return single_limit();
  const host::EachColumns each = host::read_each_columns(keys, columns);
  const Fleet* fleet = columns.problem().fleet.get();
  AllParts all(each, matches);
  const bool has_table = has_limit && host::has_limit_table(keys, "limit");
  double highest = has_table ? -1 : single_limit();
  if (has_table) {
    const host::LimitTable table(keys, "limit", each, {.no_limit = "inf", .at_least_zero = true});
    const auto limits = limits_by_part(all, table, matches, fleet, view);
    for (const auto& [part, limit] : limits) {
      if (std::isfinite(limit)) highest = std::max(highest, limit);
    }
    if (highest >= 0) {
      drop_unlimited(matches, all, limits);
      all = AllParts(each, matches);
      parts.limits = limits_by_part(all, table, matches, fleet, view);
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
