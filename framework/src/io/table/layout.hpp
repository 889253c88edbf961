#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "io/table/csv_options.hpp"

namespace normpack::io {

struct CsvLayout {
  char separator = ',';
  std::size_t first_line = 1;  // below any `sep=` line and title
  bool is_announced = false;   // whether there is such a line
};

// Finds what the options leave open from the first rows of decoded text. Rows are passed over as a
// title only if they could not be rows of the table and the one below them is clearly its header.
[[nodiscard]] CsvLayout find_layout(std::string_view text, const CsvOptions& options);

struct CellRow {
  std::size_t line = 0;
  std::vector<std::string_view> cells = {};  // at least one is filled
};

// The same choice among rows that are split already; 0 if there are none.
[[nodiscard]] std::size_t header_line_among(std::span<const CellRow> rows,
                                            const CsvOptions& options);

// Whether it is a usual heading, or one that the config names.
[[nodiscard]] bool is_known_name(std::string_view cell, const CsvOptions& options);

// Generous, so that a mistyped first number is reported and not dropped as a header.
[[nodiscard]] bool starts_like_number(std::string_view cell);

}  // namespace normpack::io
