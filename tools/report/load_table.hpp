#pragma once

#include <string>
#include <vector>

#include "normpack/usage.hpp"

namespace normpack::report {

// The machines' loads, as the pages and the command's summary list them.
struct LoadTable {
  LoadTable(const Problem& problem, const Solution& solution);

  [[nodiscard]] std::vector<std::string> headings() const;
  // The machine's load in each column, and its number of jobs.
  [[nodiscard]] std::vector<std::string> cells(Index machine) const;

  const Fleet* fleet;
  FleetUse use;
  std::vector<ResourceLoads> columns;  // one named "Load" if no resource has a name
  bool has_resources;
  std::vector<double> highest;  // by column
  // Fullest first. Since resources differ in their units, each load counts as a share of the
  // highest.
  std::vector<Index> order;
};

}  // namespace normpack::report
