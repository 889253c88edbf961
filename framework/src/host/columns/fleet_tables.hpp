#pragma once

#include <string_view>

#include "normpack/problem.hpp"

namespace normpack::host {

// A problem that keeps the tables of its jobs and machines for the config to read, since the
// layouts of Problem and Fleet have no room for them.
struct ProblemWithFleetTables : Problem {
  static constexpr std::string_view capability_name = "fleet_tables";

  Table machines;  // a row for each, or blank if they are not listed
  Table jobs;      // the same, where the items are options
};

}  // namespace normpack::host
