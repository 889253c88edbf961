#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/csv_options.hpp"
#include "io/table/table_data.hpp"

namespace normpack::io {

// The cells of one sheet that are not empty, row by row.
struct SheetCells {
  struct Entry {
    std::uint32_t line;  // from 1
    std::uint32_t column;
    Table::Data::Cell cell;
    bool is_number;
  };

  [[nodiscard]] std::string_view view(const Entry& entry) const {
    return std::string_view(text).substr(entry.cell.start, entry.cell.length);
  }

  std::string name;  // empty for a format with one table, whose header is its first row
  std::string text = {};
  std::vector<Entry> entries = {};
};

// Whether a header has rows under it. One column of words is a table only under a known name.
[[nodiscard]] bool holds_table(const SheetCells& sheet, const CsvOptions& options);

// Without titles, and without the rows and columns that are empty. A row of totals is still in it.
[[nodiscard]] Table::Data table_in(SheetCells sheet, const std::string& file,
                                   const CsvOptions& options, std::size_t most_cells);

}  // namespace normpack::io
