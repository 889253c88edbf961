#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace normpack::io {

// A finite decimal number such as 12, +0.5 or 1e-3; 010 is ten. Nothing for any other text, for
// an integer that a double would round, and for a number that would become 0 or infinity.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

// Why parse_number refuses text that looks like a number, as "; ...", or nothing.
[[nodiscard]] std::string number_advice(std::string_view text);

}  // namespace normpack::io
