#pragma once

#include <string>
#include <string_view>

namespace normpack::report {

// With \uXXXX for each control code but the line feed, and \xXX for each byte that is not UTF-8.
// JSON keeps its meaning.
[[nodiscard]] std::string without_control_codes(std::string_view text);
// The same with no line feed either, for a user's text within a line.
[[nodiscard]] std::string on_one_line(std::string_view text);

}  // namespace normpack::report
