#pragma once

#include <string>

namespace normpack::io {

// Copies a file that is about to be replaced to PATH.old, or PATH.old2 and so on if that is taken,
// and returns the name. If it cannot, that is an InputError.
[[nodiscard]] std::string spare_copy_of(const std::string& path);

}  // namespace normpack::io
