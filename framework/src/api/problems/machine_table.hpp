#pragma once

#include <string_view>

#include "normpack/problem.hpp"

namespace normpack::api {

// A problem that keeps its machines' table for the config to read, since the layouts of Problem and
// Fleet have no room for it.
struct ProblemWithMachineTable : Problem {
  static constexpr std::string_view capability_name = "machine_table";

  Table machines;  // a row for each, or blank if they are not listed
};

}  // namespace normpack::api
