#pragma once

#include <memory>
#include <string>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/result.hpp"
#include "normpack/table_format.hpp"

// A solution as tables for a spreadsheet. `check_result` and `read_earlier_solution` read them
// back.
namespace normpack {

// As `solution_csv`. If the config has `plan: keep_input`, it has all the input's columns under
// their own headings, and the input's separator, decimal mark, encoding and line ends.
[[nodiscard]] std::string plan_csv(const Config& config, const Solution& solution);

}  // namespace normpack
