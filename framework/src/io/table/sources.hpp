#pragma once

#include <string_view>
#include <vector>

#include "io/table/table_data.hpp"
#include "normpack/registry.hpp"
#include "normpack/value.hpp"

namespace normpack::io {

inline constexpr std::string_view table_forms =
    "a table: a CSV path, a list of maps, or {file, columns}";

// The keys of {file: ...}, for a table and for a file of numbers.
[[nodiscard]] std::vector<Parameter> table_file_keys();
[[nodiscard]] std::vector<Parameter> number_file_keys();

[[nodiscard]] Table load_table(const Value& value, const Context& context);

// The file that a path or {file, column} names, and which of its columns holds the numbers.
struct NumberColumn {
  Table::Data table;
  std::size_t column = 0;
};

[[nodiscard]] NumberColumn load_number_column(const Value& value, const Context& context);

}  // namespace normpack::io
