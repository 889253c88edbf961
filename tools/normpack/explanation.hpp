#pragma once

#include <string>

#include "normpack/config.hpp"

namespace normpack::tool {

// The config with its defaults filled in, as YAML that can be solved. Comments give each part's
// factor and library, and how the guarantee follows from them.
[[nodiscard]] std::string explanation_of(const Config& config);

}  // namespace normpack::tool
