#pragma once

#include <string>

namespace normpack::test {

// What a page says, with one space for each run of tags.
inline std::string words_of(const std::string& page) {
  std::string words;
  bool is_in_tag = false;
  const std::size_t start = page.find("<main>");
  for (const char byte : page.substr(start, page.find("</main>") - start)) {
    is_in_tag = is_in_tag || byte == '<';
    const bool is_blank = is_in_tag || byte == ' ' || byte == '\n';
    if (!is_blank || !words.ends_with(' ')) words += is_blank ? ' ' : byte;
    is_in_tag = is_in_tag && byte != '>';
  }
  return words;
}

inline bool holds(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace normpack::test
