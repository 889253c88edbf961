#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace normpack::io {

// What decoding takes away from a file.
struct TextForm {
  std::string encoding = "UTF-8";  // as iconv knows it
  bool has_byte_order_mark = false;
  std::string line_end = "\n";
};

// UTF-8 text in the form's encoding, after its mark. Line ends stay as they are. Nothing if the
// encoding lacks one of the characters.
[[nodiscard]] std::optional<std::string> encode(std::string_view text, const TextForm& form);

}  // namespace normpack::io
