#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/text/written_number.hpp"

namespace normpack::io {

enum class Header : std::uint8_t {
  required,
  optional_for_numbers,  // a first row that starts like a number is data
};

// What becomes of a last row, or a matrix's last column, that seems to sum the others.
enum class Totals : std::uint8_t { refuse, drop, keep };

// Stands for the separator of a file with one number a line. No decoded text holds it.
inline constexpr char no_separator = '\r';

// What the config says of a CSV file. What it leaves open is found from the file.
struct CsvOptions {
  std::string encoding = {};
  char separator = 0;
  std::size_t header_line = 0;
  std::optional<DecimalMark> decimal = {};
  Totals totals = Totals::refuse;
  Header header = Header::required;
  std::vector<std::string> headings = {};  // that the config names, which help to find the header
  bool can_be_set = true;                  // if not, messages name no option
};

}  // namespace normpack::io
