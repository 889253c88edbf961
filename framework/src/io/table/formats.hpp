#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/table/csv_options.hpp"
#include "io/table/table_data.hpp"
#include "normpack/table_format.hpp"
#include "normpack/value.hpp"

namespace normpack::io {

// The formats beside CSV that a registry has.
struct TableFormats {
  std::vector<std::string> names = {};  // of those that need no parameter
  std::function<std::shared_ptr<const TableFormat>(const Value&)> make = {};

  // The name that the file ends in, also before .gz; or nothing.
  [[nodiscard]] std::string by_ending(const std::string& file) const;
};

// What the config says of a table's file.
struct FileOptions {
  CsvOptions csv = {};
  Value format = {};
  Value sheet = {};
};

// The format that takes the file, or null for CSV.
[[nodiscard]] std::shared_ptr<const TableFormat> format_for(std::string_view bytes,
                                                            const std::string& file,
                                                            const TableFormats& formats);

// Reads the bytes of a file in any format. A row of totals is still in it.
[[nodiscard]] Table::Data parse_table(std::string bytes, const std::string& file,
                                      const FileOptions& options, const TableFormats& formats);

}  // namespace normpack::io
