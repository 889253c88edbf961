#include "api/problems/coordinates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "io/table/table_data.hpp"

namespace normpack {
namespace {

// In degrees, from the first of those columns that the table has.
std::vector<double> angles_in(const Table& table, std::span<const char* const> names, double lowest,
                              double highest) {
  const auto found =
      std::ranges::find_if(names, [&](const char* name) { return table.has_column(name); });
  const char* const column = found != names.end() ? *found : *names.begin();
  if (table.row_count() == 0) return {};
  const Table::Data& data = *Table::Data::of(table);
  std::vector<double> angles = data.numbers(data.require(column, data.header),
                                            {.expected = "a number", .below_thousand = true});
  for (std::size_t row = 0; row < angles.size(); ++row) {
    if (angles[row] < lowest || angles[row] > highest) {
      throw InputError(table.location(row, column),
                       fmt::format("found {}, expected a {} in degrees from {} to {}", angles[row],
                                   *names.begin(), lowest, highest));
    }
  }
  return angles;
}

}  // namespace

std::vector<Coordinates::Point> api::coordinates_in(const Table& table, bool is_geographic) {
  std::vector<double> xs;
  std::vector<double> ys;
  if (is_geographic) {
    ys = angles_in(table, latitude_names, -90, 90);
    xs = angles_in(table, longitude_names, -180, 360);
  } else {
    xs = table.numbers("x");
    ys = table.numbers("y");
  }
  std::vector<Coordinates::Point> points(xs.size());
  for (std::size_t row = 0; row < xs.size(); ++row) points[row] = {xs[row], ys[row]};
  return points;
}

Coordinates coordinates_of(const Config& config) {
  const Table jobs = job_table_of(*config.problem);
  const Table machines = machine_table_of(*config.problem);
  if (jobs.row_count() == 0 || machines.row_count() == 0) return {};
  const Value* problem = config.resolved.find("problem");
  const Value* distance = problem != nullptr ? problem->find("distance") : nullptr;
  for (const bool is_geographic : {true, false}) {
    if (is_geographic && distance != nullptr && distance->text == "planar") continue;
    try {
      return {api::coordinates_in(jobs, is_geographic),
              api::coordinates_in(machines, is_geographic), is_geographic};
    } catch (const InputError&) {
      continue;  // unless the sizes come from them, nobody has promised coordinates
    }
  }
  return {};
}

}  // namespace normpack
