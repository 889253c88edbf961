#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/files/reading_scope.hpp"
#include "io/table/table_data.hpp"

namespace normpack::io {

// Lines count from 1. Past the last, this is the size of the text.
[[nodiscard]] std::size_t start_of_line(std::string_view text, std::size_t line);

// Cuts decoded text into rows of cells, as in RFC 4180. Space around a cell's text is dropped, and
// rows with no text are skipped. Quoted cells are unescaped in place.
class Splitter {
 public:
  Splitter(std::string& text, std::string file, char separator, std::size_t first_line = 1);

  // Appends the next row's cells, or returns false at the end.
  bool next_row(std::vector<Table::Data::Cell>& cells);

  // Where the last row began.
  [[nodiscard]] std::uint32_t line() const { return row_line_; }

 private:
  Table::Data::Cell plain_cell();
  Table::Data::Cell next_cell();
  Table::Data::Cell quoted_cell();
  [[nodiscard]] Table::Data::Cell trimmed(std::size_t start, std::size_t end) const;
  void skip_blanks();
  [[nodiscard]] bool at_cell_end() const;

  std::string* text_;
  std::string file_;
  char separator_;
  std::size_t at_;
  std::uint32_t line_;
  std::uint32_t row_line_ = 0;
  ReadingPace pace_;
};

}  // namespace normpack::io
