#pragma once

#include <string>
#include <string_view>

#include "io/files/input_limits.hpp"

namespace normpack::io {

[[nodiscard]] inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

// Unpacks every member. A file that is cut short, damaged or past a limit is an InputError.
[[nodiscard]] std::string gunzip(std::string_view packed, Content content, const std::string& file);

}  // namespace normpack::io
