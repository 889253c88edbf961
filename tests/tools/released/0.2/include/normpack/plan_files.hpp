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

// The sheets `plan`, `budgets` and `result`, and where they apply `machines`, `left_out` and
// `terms`. With no solution the plan has only its headings.
[[nodiscard]] std::vector<Sheet> result_sheets(const Config& config, const Result& result);

// Of the table format that the file's name ends in, among those that the config's registry had.
// Null if there is none, and for .json and .csv. A format that cannot write is an InputError.
[[nodiscard]] std::shared_ptr<const SheetWriter> sheet_writer_for(const Config& config,
                                                                  const std::string& path);

}  // namespace normpack
