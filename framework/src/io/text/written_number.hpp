#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace normpack::io {

enum class DecimalMark : std::uint8_t { point, comma };

// A number as people write it, with thousands separators and a currency, read in both ways.
struct WrittenNumber {
  explicit WrittenNumber(std::string_view text);

  [[nodiscard]] std::optional<double> with(DecimalMark mark) const {
    return mark == DecimalMark::point ? with_point : with_comma;
  }
  [[nodiscard]] bool is_number() const { return with_point || with_comma; }
  // Such as 1,234.
  [[nodiscard]] bool is_ambiguous() const {
    return with_point && with_comma && *with_point != *with_comma;
  }
  // The mark, if only one makes this a number.
  [[nodiscard]] std::optional<DecimalMark> shown_mark() const;

  std::optional<double> with_point;
  std::optional<double> with_comma;
  std::string_view currency;  // a part of the text
};

// A number that stands alone, as in a config: 1.234 has a decimal point, and 1,234 is refused.
[[nodiscard]] std::optional<double> parse_lone_number(std::string_view text);

// Why text that looks like a number is refused, as "; ...", or nothing.
[[nodiscard]] std::string lone_number_advice(std::string_view text);

}  // namespace normpack::io
