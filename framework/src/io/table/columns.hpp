#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/faults.hpp"
#include "io/table/table_data.hpp"

// Each reads a column and adds what is wrong with it to the faults. If it adds any, what it returns
// is of no use.
namespace normpack::io {

// Opens the text of a workbook's error cell, unless that is a well-known one.
inline constexpr std::string_view other_error = "#ERROR: ";

// Such as #N/A.
[[nodiscard]] bool is_spreadsheet_error(std::string_view cell);

[[nodiscard]] std::vector<std::string_view> checked_names(const Table::Data& table,
                                                          std::size_t column, TableFaults& faults);
// Names that are distinct.
[[nodiscard]] std::vector<std::string_view> checked_ids(const Table::Data& table,
                                                        std::size_t column, TableFaults& faults);

[[nodiscard]] inline NumberRule amount_rule() {
  return {.expected = "a number at least 0", .at_least_zero = true};
}

[[nodiscard]] std::vector<double> checked_numbers(const Table::Data& table, std::size_t column,
                                                  const NumberRule& rule, TableFaults& faults);

}  // namespace normpack::io
