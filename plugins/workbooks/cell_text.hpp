#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "normpack/table_format.hpp"

// The text of a stored value, which is the same for both formats.
namespace normpack::workbooks {

inline constexpr std::size_t longest_cell = std::size_t{4} << 20U;

struct CellText {
  CellKind kind = CellKind::text;
  std::string text = {};
};

[[nodiscard]] inline CellText uncalculated() { return {CellKind::error, "uncalculated formula"}; }

// Passing `longest_cell` is an InputError.
void append_to_cell(std::string& cell, std::string_view piece);

[[nodiscard]] std::optional<std::uint32_t> count_in(std::string_view digits);
// Anything but a finite number is an InputError.
[[nodiscard]] double stored_number(std::string_view text);

// An integer in full, with zeros before it up to `least_digits`. Otherwise the shortest text that
// reads back as the same number.
[[nodiscard]] CellText number_text(double number, std::size_t least_digits = 0);
// 08:30, or 08:30:15.
[[nodiscard]] std::string time_text(double seconds);
// 2027-01-04, and the time unless that is midnight.
[[nodiscard]] CellText date_text(double days_since_1970);
// The same from ISO 8601.
[[nodiscard]] CellText iso_date_text(std::string_view stored);

}  // namespace normpack::workbooks
