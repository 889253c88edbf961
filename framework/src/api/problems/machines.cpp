#include "api/problems/machines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "io/files/input_limits.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/table_data.hpp"
#include "io/table/wanted_columns.hpp"
#include "io/text/wording.hpp"
#include "model/exactness.hpp"

namespace normpack::api {
namespace {

void limit_machines(std::size_t count, const Arguments& arguments, const std::string& key) {
  if (count <= io::most_machines) return;
  arguments.reject(key,
                   fmt::format("found {} {}, expected at most {}", count, key, io::most_machines));
}

bool speaks_of_speed(std::string_view heading) {
  return heading.find("speed") != std::string_view::npos || heading == "spd";
}

}  // namespace

std::vector<Machine> counted_machines(const Value& count) {
  const Parameter range = Parameter::integer("", "").at_least(1).at_most(io::most_machines);
  std::vector<Machine> machines(static_cast<std::size_t>(io::read_integer(count, range)));
  for (std::size_t i = 0; i < machines.size(); ++i) machines[i].id = std::to_string(i + 1);
  return machines;
}

std::vector<Machine> listed_machines(const Table& table, const Arguments& arguments) {
  limit_machines(table.row_count(), arguments, "machines");
  const std::optional<std::size_t> ids = id_column(table, "machine");
  std::vector<Machine> machines = machines_named(ids_in(table, ids), arguments, "machines");
  read_speeds(machines, table);
  // In a file with no header, the first machine would pass for one.
  const Table::Data& data = *Table::Data::of(table);
  if (data.takes_options && !ids && !data.find("speed") &&
      std::ranges::none_of(table.column_names(), io::ColumnScope::is_named)) {
    std::ignore = data.require("id", data.header);
  }
  // With no number beside it, nothing else shows that a last line is a note.
  const std::vector<std::uint32_t>& lines = data.lines;
  if (data.takes_options && data.columns.size() == 1 && lines.size() > 2 &&
      lines[1] == lines[0] + 1 && lines.back() > lines[lines.size() - 2] + 1) {
    arguments.warn("machines",
                   fmt::format("{} stands apart, as a note might, but it counts as a machine",
                               io::in_quotes(machines.back().id)));
  }
  return machines;
}

std::vector<Machine> machines_named(const std::vector<std::string>& ids, const Arguments& arguments,
                                    const std::string& key) {
  if (ids.empty()) {
    arguments.reject(key, fmt::format("there are no {}, expected at least one in this table{}", key,
                                      arguments.has(key) ? "" : " or in the pairs"));
  }
  limit_machines(ids.size(), arguments, key);
  std::vector<Machine> machines;
  machines.reserve(ids.size());
  for (const std::string& id : ids) machines.push_back({.id = id});
  return machines;
}

void read_speeds(std::vector<Machine>& machines, const Table& table) {
  if (!io::ColumnScope::wants_speed()) return;
  const Table::Data& data = *Table::Data::of(table);
  const std::optional<std::size_t> column = data.find_optional("speed", speaks_of_speed);
  if (!column) return;
  const std::string expected = "a speed above 0";
  const std::vector<double> speeds =
      data.numbers(*column, {.expected = expected, .at_least_zero = true});
  for (std::size_t row = 0; row < speeds.size(); ++row) {
    if (speeds[row] <= 0) data.reject(row, *column, expected);
    machines[row].speed = speeds[row];
  }
}

void read_systems(std::vector<Machine>& machines, const Arguments& arguments,
                  const IdIndex& id_index, const Problem& problem) {
  std::vector<const Value*> written(machines.size(),
                                    arguments.has("system") ? &arguments.value("system") : nullptr);
  const Value& own = arguments.value("systems");
  if (arguments.has("systems") && own.shape != Value::Shape::map) {
    io::reject_value(own, fmt::format("a map from a {}'s id to its system", id_index.noun()));
  }
  for (std::size_t k = 0; k < own.keys.size(); ++k) {
    const Value& system = own.children[k];
    const std::optional<Index> machine = id_index.find(own.keys[k]);
    if (!machine) id_index.reject(own.keys[k], system.where);
    if (system.shape == Value::Shape::empty || system.shape == Value::Shape::list) {
      io::reject_value(system, "a system, or none");
    }
    written[*machine] = system.text == "none" ? nullptr : &system;
  }
  for (std::size_t i = 0; i < machines.size(); ++i) {
    if (written[i] == nullptr) continue;
    machines[i].system = arguments.component_from<IndependenceSystem>(
        *written[i], problem_of_machine(problem, machines[i]));
  }
}

void require_finite_loads(const Arguments& arguments, const std::string& key,
                          const Problem& problem) {
  const std::vector<double> loads = model::highest_entries(problem);
  for (std::size_t i = 0; i < loads.size(); ++i) {
    if (std::isfinite(loads[i])) continue;
    arguments.reject(key, fmt::format("the load of {} {} could be more than a number can hold "
                                      "(1.8e308); give the sizes in larger units",
                                      problem.fleet->machine_word,
                                      io::in_quotes(problem.fleet->machines[i].id)));
  }
}

}  // namespace normpack::api
