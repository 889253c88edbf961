#pragma once

#include <string>
#include <string_view>

#include "io/table/csv_options.hpp"
#include "io/table/table_data.hpp"

namespace normpack::io {

// Reads the bytes of a CSV file; `file` names it in messages. A row of totals is still in it.
[[nodiscard]] Table::Data parse_csv(std::string bytes, const std::string& file,
                                    const CsvOptions& options = {});

// In quotes if the text needs them.
[[nodiscard]] std::string as_cell(const std::string& text, std::string_view separators = ",;|\t");

}  // namespace normpack::io
