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

}  // namespace normpack
