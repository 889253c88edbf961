#include "io/text/encode.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace normpack::io {

std::optional<std::string> encode(std::string_view text, const TextForm& form) {
  std::string marked = form.has_byte_order_mark ? "\xEF\xBB\xBF" : "";
  marked += text;
  if (form.encoding == "UTF-8") return marked;
  iconv_t opened = iconv_open(form.encoding.c_str(), "UTF-8");
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  std::string bytes;
  std::array<char, 65536> block{};
  const auto convert = [&](char** next, std::size_t* left) {
    char* end = block.data();
    std::size_t room = block.size();
    const std::size_t replaced = iconv(converter.get(), next, left, &end, &room);
    const bool is_exact = replaced == 0 || (replaced == SIZE_MAX && errno == E2BIG);
    bytes.append(block.data(), end);
    return is_exact;
  };
  char* next = marked.data();
  for (std::size_t left = marked.size(); left > 0;) {
    if (!convert(&next, &left)) return std::nullopt;
  }
  // An encoding with a state may hold back a letter, or have to shift back.
  if (!convert(nullptr, nullptr)) return std::nullopt;
  return bytes;
}

}  // namespace normpack::io
