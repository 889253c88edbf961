#pragma once

#include <string_view>
#include <vector>

#include "io/table/formats.hpp"
#include "normpack/parameter.hpp"
#include "normpack/value.hpp"

namespace normpack::io {

inline constexpr std::string_view column_map = "a map such as {size: Hours}";
inline constexpr std::string_view constant_map = "a map such as {reward: 1}";

// The keys of {file: ...}, for a table and for a file of numbers.
[[nodiscard]] std::vector<Parameter> table_file_keys();
[[nodiscard]] std::vector<Parameter> number_file_keys();

// Of a path, or of a map that has been validated.
[[nodiscard]] FileOptions options_in(const Value& source);

}  // namespace normpack::io
