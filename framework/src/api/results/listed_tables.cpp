#include "api/results/plan_columns.hpp"
#include "host/columns/fleet_tables.hpp"
#include "normpack/reporting.hpp"

namespace normpack {
namespace {

Table if_it_has_rows(const Table& table, std::size_t count) {
  return table.row_count() == count ? table : Table();
}

}  // namespace

Table job_table_of(const Problem& problem) {
  if (!problem.fleet || problem.fleet->takes_any_job) {
    return if_it_has_rows(problem.table, problem.ids.size());
  }
  const auto* listed = problem.capability<host::ProblemWithFleetTables>();
  return listed != nullptr ? if_it_has_rows(listed->jobs, problem.fleet->job_ids.size()) : Table();
}

Table machine_table_of(const Problem& problem) {
  const auto* listed = problem.capability<host::ProblemWithFleetTables>();
  if (listed == nullptr || !problem.fleet) return {};
  return if_it_has_rows(listed->machines, problem.fleet->machines.size());
}

std::vector<std::string_view> cells_of(const Table& table, std::string_view column) {
  const Table::Data& data = *Table::Data::of(table);
  const std::optional<std::size_t> place = api::first_column_named(data, column);
  std::vector<std::string_view> cells(place ? table.row_count() : 0);
  for (std::size_t row = 0; place && row < cells.size(); ++row) cells[row] = data.at(row, *place);
  return cells;
}

}  // namespace normpack
