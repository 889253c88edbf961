#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "io/table/table_data.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// How a CSV file is written. The default is that of a plain plan.
struct CsvDialect {
  const Table::Data* file = nullptr;  // that it was taken from
  char separator = ',';
  io::DecimalMark decimal = io::DecimalMark::point;
  io::TextForm form = {};

  // In quotes if the text needs them.
  [[nodiscard]] std::string cell_for(const std::string& text) const;
  // With all its digits, and never such that it could be read as thousands.
  [[nodiscard]] std::string cell_for(double number) const;
  // The bytes of a file with these rows. They are UTF-8 with a byte-order mark if they could not be
  // read back in the dialect's encoding.
  [[nodiscard]] std::string file_of(std::string rows) const;
  // The encoding in which to read a plan, which may as well be plain; empty to find it.
  [[nodiscard]] std::string encoding_of(const std::string& bytes) const;
};

// Of the first CSV file that gives the problem's table a column. Valid while the problem lives.
[[nodiscard]] CsvDialect dialect_of(const Problem& problem);

// The mark that a table's option states or its cells show, those of `column` first.
[[nodiscard]] std::optional<io::DecimalMark> decimal_mark_of(const Table::Data& table,
                                                             std::optional<std::size_t> column);

}  // namespace normpack::api
