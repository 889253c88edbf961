#pragma once

#include <string>

#include "normpack/value.hpp"

namespace normpack::api {

// From the bytes of YAML, of JSON, or of a result that records a config.
[[nodiscard]] Value parse_config(std::string bytes, const std::string& file);

}  // namespace normpack::api
