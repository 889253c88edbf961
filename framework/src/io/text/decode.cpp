#include "io/text/decode.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>

#include "io/files/input_limits.hpp"
#include "io/files/reading_scope.hpp"
#include "io/text/unicode.hpp"
#include "normpack/errors.hpp"

namespace normpack::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

struct Signature {
  std::string_view bytes;
  std::string_view meaning;
};

void refuse_other_formats(std::string_view bytes, const std::string& file) {
  constexpr std::string_view packed = "this file is compressed, and not just with gzip; unpack it";
  constexpr std::array formats{
      Signature{"PK\x03\x04", "this is a zip archive or a workbook, expected text"},
      Signature{"\xD0\xCF\x11\xE0",
                "this Excel workbook is old (.xls) or has a password; save it as .xlsx or CSV"},
      Signature{"PAR1\x15", "this is a Parquet file; save the table as CSV"},
      Signature{"\x1F\x8B", packed},
      Signature{"\x28\xB5\x2F\xFD", packed},
      Signature{"\xFD\x37zXZ", packed},
      Signature{"BZh91AY&SY", packed}};
  for (const Signature& format : formats) {
    if (!bytes.starts_with(format.bytes)) continue;
    throw InputError({file, 0, ""}, std::string(format.meaning));
  }
}

// Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
std::string_view unmarked_utf16(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < head.size(); ++at) zeros[at % 2] += head[at] == '\0' ? 1 : 0;
  const auto [fewer, more] = std::ranges::minmax(zeros);
  if (more < 2 || more * 8 < head.size() || fewer * 4 > more) return "";
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

// Empty if nothing tells.
std::string declared_encoding(std::string_view bytes, const Encoding& encoding) {
  constexpr std::array marks{Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                             Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"},
                             Signature{"\xFF\xFE", "UTF-16LE"}, Signature{"\xFE\xFF", "UTF-16BE"},
                             Signature{byte_order_mark, "UTF-8"}};
  for (const Signature& mark : marks) {
    if (bytes.starts_with(mark.bytes)) return std::string(mark.meaning);
  }
  return encoding.name.empty() ? std::string(unmarked_utf16(bytes)) : encoding.name;
}

Location place_after(std::string_view before, const std::string& file) {
  const std::size_t line_feeds = count_of('\n', before);
  return {file, (line_feeds > 0 ? line_feeds : count_of('\r', before)) + 1, ""};
}

[[noreturn]] void reject_byte(const Location& where, char byte, const std::string& why) {
  throw InputError(
      where, fmt::format("found the byte 0x{:02X}, {}", static_cast<unsigned char>(byte), why));
}

using Converter = std::unique_ptr<void, int (*)(iconv_t)>;

Converter converter_from(const std::string& name) {
  iconv_t opened = iconv_open("UTF-8", name.c_str());
  return {reinterpret_cast<std::intptr_t>(opened) == -1 ? nullptr : opened, iconv_close};
}

std::string converted(std::string& bytes, const std::string& name, const std::string& file) {
  const Converter converter = converter_from(name);
  if (!converter) {
    throw InputError({file, 0, ""}, "this system cannot read " + name + "; save the file as UTF-8");
  }
  std::string text;
  text.reserve(bytes.size());
  std::array<char, 16384> block{};
  char* next = bytes.data();
  ReadingPace pace;
  for (std::size_t left = bytes.size(); left > 0;) {
    // iconv is slow to find that its output is full, so it gets no more input than fits.
    const std::size_t offered = std::min(left, block.size() / 4);
    std::size_t unused = offered;
    char* end = block.data();
    std::size_t room = block.size();
    iconv(converter.get(), &next, &unused, &end, &room);
    text.append(block.data(), end);
    if (unused == offered) {
      reject_byte(
          place_after(text, file), *next,
          "which is not valid here in " + name + "; the file is damaged or not in that encoding");
    }
    left -= offered - unused;
    InputScreen(Content::any, file).expect(text.size());
    pace.step_bytes(offered);
  }
  // Some code pages hold a letter back, in case an accent follows.
  char* end = block.data();
  std::size_t room = block.size();
  iconv(converter.get(), nullptr, nullptr, &end, &room);
  text.append(block.data(), end);
  return text;
}

std::string first_line_end(std::string_view text) {
  const std::size_t end = text.find_first_of("\r\n");
  if (end == std::string_view::npos || text[end] == '\n') return "\n";
  return text.substr(end).starts_with("\r\n") ? "\r\n" : "\r";
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  ReadingPace pace;
  for (std::size_t at = kept; at < text.size();) {  // at a CR
    if (text[++at] != '\n') text[kept++] = '\n';
    const std::size_t length = std::min(text.find('\r', at), text.size()) - at;
    std::memmove(&text[kept], &text[at], length);
    kept += length;
    at += length;
    pace.step();
  }
  text.resize(kept);
}

// The text's size if all of it is UTF-8.
std::size_t utf8_end(std::string_view text) {
  ReadingPace pace;
  std::size_t at = ascii_end(text);
  while (const std::size_t length = first_code_point(text.substr(at)).length) {
    at = ascii_end(text, at + length);
    pace.step();
  }
  return at;
}

// Any bytes pass as Windows-1252. Other scripts show in long runs of high bytes, and in the signs
// that Western text hardly has. A mixture with UTF-8 would garble the part that is UTF-8.
void require_western_text(std::string_view text, const std::string& file, bool is_an_option) {
  constexpr std::string_view unlikely = "\x81\x83\x87\x88\x8B\x8D\x8F\x90\x98\x9B\x9D\xA8\xAF\xB8";
  constexpr std::size_t longest_run = 3;
  ReadingPace pace;
  std::size_t run = 0;
  for (std::size_t at = ascii_end(text); at < text.size(); at = ascii_end(text, at + 1)) {
    const bool continues_run = at > 0 && static_cast<unsigned char>(text[at - 1]) >= 0x80;
    run = continues_run && text[at] != '\xA0' ? run + 1 : 1;
    pace.step();
    if (run <= longest_run && unlikely.find(text[at]) == std::string_view::npos &&
        first_code_point(text.substr(at)).length == 0) {
      continue;
    }
    const std::size_t invalid = utf8_end(text);
    reject_byte(place_after(text.substr(0, invalid), file), text[invalid],
                std::string("which is not UTF-8, in a file that does not look like Windows-1252 "
                            "either; save it as UTF-8") +
                    (is_an_option ? ", or name its encoding, as in {file: ..., encoding: "
                                    "windows-1251}"
                                  : ""));
  }
}

}  // namespace

bool is_known_encoding(const std::string& name) {
  // A slash would ask iconv to pass over what it cannot read.
  return !name.empty() && name.find_first_of("/,\0"sv) == std::string::npos &&
         converter_from(name) != nullptr;
}

std::string decode(std::string bytes, const std::string& file, const Encoding& encoding,
                   TextForm* found) {
  refuse_other_formats(bytes, file);
  std::string declared = declared_encoding(bytes, encoding);
  if (!declared.empty() && declared != "UTF-8") bytes = converted(bytes, declared, file);
  if (const std::size_t invalid = utf8_end(bytes); invalid < bytes.size()) {
    if (!declared.empty()) {
      reject_byte(place_after(std::string_view(bytes).substr(0, invalid), file), bytes[invalid],
                  "which is not valid in UTF-8; the file is damaged or mixes encodings");
    }
    require_western_text(bytes, file, encoding.is_an_option);
    declared = "CP1252";
    bytes = converted(bytes, declared, file);
  }
  std::size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with(byte_order_mark)) {
    start += byte_order_mark.size();
  }
  bytes.erase(0, start);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // DOS ends a file with it
  if (found != nullptr)
    *found = {declared.empty() ? "UTF-8" : declared, start > 0, first_line_end(bytes)};
  unify_line_ends(bytes);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    reject_byte(place_after(std::string_view(bytes).substr(0, zero), file), '\0',
                "a control code, expected text; remove it, or save the file as plain text");
  }
  return bytes;
}

}  // namespace normpack::io
