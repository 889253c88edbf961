#pragma once

#include <string>
#include <string_view>

#include "normpack/value.hpp"

namespace normpack::io {

// "budgets.0" and "limit" give "budgets.0.limit".
[[nodiscard]] std::string child_field(const std::string& parent, std::string_view key);

// Names the value's field, and from it those of everything inside.
void name_fields(Value& value, const std::string& field);

// A value that was not written in a file, such as a default: all of it is reported at `where`.
[[nodiscard]] Value parse_yaml_at(const std::string& text, const Location& where);

}  // namespace normpack::io
