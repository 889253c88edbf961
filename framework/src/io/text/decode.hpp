#pragma once

#include <string>

#include "io/text/encode.hpp"

namespace normpack::io {

struct Encoding {
  std::string name = {};      // as iconv knows it; empty to find it from the bytes
  bool is_an_option = false;  // whether messages may ask for the table option `encoding`
};

[[nodiscard]] bool is_known_encoding(const std::string& name);

// A file's bytes as valid UTF-8 with no byte-order mark, no NUL, and LF line
// ends. A mark outranks the name. With neither, it takes UTF-8, UTF-16 and Windows-1252. Anything
// else is an InputError that names `file`. `found`, unless it is null, gets the form of the bytes.
[[nodiscard]] std::string decode(std::string bytes, const std::string& file,
                                 const Encoding& encoding = {}, TextForm* found = nullptr);

}  // namespace normpack::io
