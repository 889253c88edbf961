#pragma once

#include <string>
#include <string_view>

#include "io/files/input_limits.hpp"
#include "normpack/errors.hpp"
#include "normpack/registry.hpp"

namespace normpack::io {

// A RunError if the context's stop is requested. `doing` completes "interrupted while ...".
void throw_if_stopped(const Context& context, std::string_view doing);

// The path as seen from the working folder.
[[nodiscard]] std::string resolve(const std::string& path, const Context& context);

// The bytes of a file or pipe at a resolved path, unpacked if it is gzip. A failure to read it is
// an InputError at `named_at`, and so is passing a limit, at the file.
[[nodiscard]] std::string read_file(const std::string& path, const Location& named_at = {},
                                    const Context& context = {}, Content content = Content::any);

}  // namespace normpack::io
