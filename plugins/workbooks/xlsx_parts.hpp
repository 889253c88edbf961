#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "archive.hpp"
#include "xml.hpp"

// What the sheets of an .xlsx file share (ECMA-376, part 1, section 18).
namespace normpack::workbooks {

// As much of a number format as changes what a cell means.
struct NumberFormat {
  enum class Shows : std::uint8_t { number, date, time };
  Shows shows = Shows::number;
  std::size_t least_digits = 0;  // 3 for `000`, which shows 7 as the id 007
};

struct XlsxBook {
  struct Worksheet {
    std::string name;
    std::string part;
  };

  std::vector<Worksheet> sheets;
  std::vector<std::string> strings;
  std::vector<NumberFormat> formats;  // by style
  bool counts_from_1904 = false;
  bool asks_for_calculation = false;  // as a library's file does, whose formulas have no values yet
};

[[nodiscard]] XlsxBook read_xlsx_book(const Archive& archive);

// Gathers the runs of a string, without their phonetic readings.
class RichText {
 public:
  void open(std::string_view name);
  void close(std::string_view name);
  void text(std::string_view piece);
  [[nodiscard]] std::string take();

 private:
  std::string text_;
  bool in_run_ = false;
  bool in_reading_ = false;
};

// The format writes a control code as _x000D_, and text of that shape with _x005F_ first.
[[nodiscard]] std::string xlsx_unescaped(std::string text);
[[nodiscard]] std::string xlsx_escaped(std::string_view text);

}  // namespace normpack::workbooks
