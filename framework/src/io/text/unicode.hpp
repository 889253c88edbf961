#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace normpack::io {

struct CodePoint {
  char32_t code = 0;
  std::size_t length = 0;  // 0 if the text is empty or does not open with valid UTF-8
};

[[nodiscard]] CodePoint first_code_point(std::string_view text);

// The position of the first byte that is not ASCII, from `start` on, or the text's size.
[[nodiscard]] std::size_t ascii_end(std::string_view text, std::size_t start = 0);

// Joins accents that are stored apart to their letters (NFC), so that what looks alike is equal.
[[nodiscard]] std::string composed(std::string text);

// The same for two texts that differ only in case, in any script.
[[nodiscard]] std::string folded(std::string_view text);

[[nodiscard]] bool is_currency_sign(char32_t code);

// Drops blanks, tabs, and the invisible characters that come with pasted text, from both ends.
[[nodiscard]] std::string_view without_spaces(std::string_view text);

}  // namespace normpack::io
