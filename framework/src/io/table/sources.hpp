#pragma once

#include <string_view>

#include "io/table/formats.hpp"
#include "io/table/table_data.hpp"
#include "normpack/registry.hpp"
#include "normpack/value.hpp"

namespace normpack::io {

inline constexpr std::string_view table_forms =
    "a table: a file's path, a list of maps, or {file, columns}";

[[nodiscard]] Table load_table(const Value& value, const Context& context,
                               const TableFormats& formats = {});

// The file that a path or {file, column} names, and which of its columns holds the numbers.
struct NumberColumn {
  Table::Data table;
  std::size_t column = 0;
};

[[nodiscard]] NumberColumn load_number_column(const Value& value, const Context& context,
                                              const TableFormats& formats = {});

}  // namespace normpack::io
