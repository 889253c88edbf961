#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "normpack/value.hpp"

namespace normpack::io {

// A user's text, shortened and without control codes.
[[nodiscard]] std::string printable(std::string_view text);

// The same in quotes.
[[nodiscard]] std::string in_quotes(std::string_view text);

// "a, b, c", shortened if there are very many.
[[nodiscard]] std::string listed(const std::vector<std::string>& names);

// With ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

// How many insertions, deletions, changes and swaps of neighbours lead from one to the other.
[[nodiscard]] std::size_t edit_distance(std::string_view from, std::string_view to);

// " (did you mean 'x'?)" for the nearest name, or nothing if none is near.
[[nodiscard]] std::string suggestion(std::string_view given, const std::vector<std::string>& names);

// Throws "found ..., expected ..." at the value.
[[noreturn]] void reject_value(const Value& value, std::string_view expected);

}  // namespace normpack::io
