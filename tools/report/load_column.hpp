#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "report/load_table.hpp"
#include "report/result_parts.hpp"

namespace normpack::report {

// How a page shows the machines' loads in one resource.
struct LoadColumn {
  // The column is one of the table's, which is of the page's solution. It must outlive this.
  LoadColumn(const ResultPage& page, const LoadTable& table, const ResourceLoads& column);

  [[nodiscard]] std::string shown(double load) const;

  std::string heading;
  const std::vector<double>* loads;
  double ceiling = HUGE_VAL;  // the most that the budgets allow one machine
  bool is_share = false;      // as a budget or a term on these loads is
};

}  // namespace normpack::report
