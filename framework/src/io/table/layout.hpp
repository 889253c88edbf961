#pragma once

#include <cstddef>
#include <string_view>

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

// Generous, so that a mistyped first number is reported and not dropped as a header.
[[nodiscard]] bool starts_like_number(std::string_view cell);

}  // namespace normpack::io
