#pragma once

#include <optional>
#include <string>
#include <vector>

#include "command_line.hpp"
#include "normpack/output_file.hpp"

namespace normpack::tool {

// The file that --report names, if any. An InputError if it cannot be written, or is one of the
// inputs, the output or the checkpoint.
[[nodiscard]] std::optional<OutputFile> report_file(const Request& request,
                                                    const std::vector<std::string>& inputs);

}  // namespace normpack::tool
