#include "api/results/plan_columns.hpp"

#include <algorithm>
#include <utility>

#include "host/columns/fleet_tables.hpp"
#include "io/text/number.hpp"
#include "io/text/unicode.hpp"
#include "normpack/signed_rewards.hpp"
#include "normpack/usage.hpp"

namespace normpack::api {
namespace {

using Holds = PlanColumn::Holds;

// A plugin's problem need not keep its rows.
bool has_input(const Problem& problem) {
  return problem.table.row_count() == problem.ids.size() && !problem.table.column_names().empty();
}

bool has_heading(std::span<const PlanColumn> columns, std::string_view heading) {
  const std::string wanted = io::folded(heading);
  return std::ranges::any_of(
      columns, [&](const PlanColumn& column) { return io::folded(column.heading) == wanted; });
}

// A column may be headed `reward` while the config takes the rewards from another.
bool shows_numbers(const Table::Data& table, std::size_t column, std::span<const double> numbers) {
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    const std::string_view cell = table.at(row, column);
    if (io::parse_number(cell) == numbers[row]) continue;
    const io::WrittenNumber written(cell);
    if (written.with_point != numbers[row] && written.with_comma != numbers[row]) return false;
  }
  return true;
}

std::optional<std::size_t> source_of(const PlanColumn& column, const Problem& problem) {
  const Table::Data& table = *Table::Data::of(problem.table);
  if (column.holds != Holds::numbers && problem.fleet && problem.fleet->takes_any_job) {
    return column.holds == Holds::ids ? first_column_named(table, "id") : std::nullopt;
  }
  const std::optional<std::size_t> found = first_column_named(table, column.name);
  return found && shows_numbers(table, *found, column.numbers) ? found : std::nullopt;
}

bool is_written(const Table::Data& table, std::size_t column) {
  return table.borrowed.empty() || !table.borrowed[column].owner->columns.empty();
}

// Where the pairs come from a matrix or from coordinates. Empty if the file gives none.
std::string heading_of_jobs(const Problem& problem) {
  const Table::Data& pairs = *Table::Data::of(problem.table);
  const auto* listed = problem.capability<host::ProblemWithFleetTables>();
  const std::optional<std::size_t> sizes = first_column_named(pairs, "size");
  if (listed == nullptr || !sizes) return "";
  const bool is_matrix = is_written(pairs, *sizes);
  const Table::Data& file = is_matrix ? pairs.source_of(*sizes) : *Table::Data::of(listed->jobs);
  for (const std::string& name : {std::string("id"), problem.fleet->job_word}) {
    if (const auto column = first_column_named(file, name)) return file.columns[*column];
  }
  return is_matrix ? file.columns.front() : "";
}

}  // namespace

bool keeps_input(const Config& config) {
  const Value* plan = config.resolved.find("plan");
  return plan != nullptr && plan->text == "keep_input";
}

std::optional<std::size_t> first_column_named(const Table::Data& table, std::string_view name) {
  const std::string wanted = io::folded(name);
  for (const auto& [alias, column] : table.renamed) {
    if (io::folded(alias) == wanted) return column;
  }
  const auto found = std::ranges::find(table.columns, wanted, io::folded);
  if (found == table.columns.end()) return std::nullopt;
  return found - table.columns.begin();
}

std::vector<PlanColumn> plain_columns(const Problem& problem) {
  std::vector<PlanColumn> columns;
  const auto add = [&](Holds holds, const std::string& name, std::span<const double> numbers) {
    columns.push_back({.holds = holds, .heading = name, .name = name, .numbers = numbers});
  };
  add(Holds::ids, problem.fleet ? problem.fleet->job_word : "id", {});
  if (problem.fleet) add(Holds::machine_ids, problem.fleet->machine_word, {});
  for (const auto& [name, sizes] : resource_sizes(problem)) add(Holds::numbers, name, sizes);
  const std::span<const double> rewards = shown_rewards(problem);
  if (problem.reward->capability<ItemRewards>() != nullptr &&
      rewards.size() == problem.sizes.size()) {
    add(Holds::numbers, "reward", rewards);
  }
  return columns;
}

std::vector<PlanColumn> matched_columns(const Problem& problem) {
  std::vector<PlanColumn> columns = plain_columns(problem);
  if (!has_input(problem)) return columns;
  const Table::Data& table = *Table::Data::of(problem.table);
  for (PlanColumn& column : columns) {
    column.source = source_of(column, problem);
    if (column.source) column.heading = table.columns[*column.source];
  }
  std::erase_if(columns, [](const PlanColumn& column) {
    return column.name == "size" && !column.source &&
           std::ranges::count(column.numbers, 0.0) == std::ssize(column.numbers);
  });

  PlanColumn& ids = columns.front();
  if (!ids.source) {
    ids.heading = "id";  // of row numbers; a column `job` is then one of the others
  } else if (problem.fleet && !is_written(table, *ids.source)) {
    const std::string own = heading_of_jobs(problem);
    if (!own.empty() && !has_heading(std::span(columns).subspan(1), own)) ids.heading = own;
  }
  // As with columns: {size: machine}.
  for (PlanColumn& column : columns) {
    const auto needs_it = [&](const PlanColumn& other) {
      return !other.source && io::folded(other.heading) == io::folded(column.heading);
    };
    if (column.source && std::ranges::any_of(columns, needs_it)) column.heading = column.name;
  }
  return columns;
}

std::vector<PlanColumn> kept_columns(const Problem& problem) {
  if (!has_input(problem)) return plain_columns(problem);
  return among_columns_of(*Table::Data::of(problem.table), matched_columns(problem));
}

std::vector<PlanColumn> among_columns_of(const Table::Data& table,
                                         const std::vector<PlanColumn>& own) {
  std::vector<PlanColumn> columns;
  for (std::size_t place = 0; place < table.columns.size(); ++place) {
    if (const auto same = std::ranges::find(own, std::optional(place), &PlanColumn::source);
        same != own.end()) {
      columns.push_back(*same);
      continue;
    }
    std::string heading = table.columns[place];
    while (has_heading(own, heading)) heading += " (input)";
    columns.push_back({.heading = std::move(heading), .source = place});
  }
  for (const PlanColumn& column : own) {
    if (column.source) continue;
    columns.insert(column.holds == Holds::ids ? columns.begin() : columns.end(), column);
  }
  // A reader takes cells beyond the last heading for a fault.
  while (columns.back().heading.empty()) columns.pop_back();
  return columns;
}

}  // namespace normpack::api
