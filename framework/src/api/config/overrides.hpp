#pragma once

#include <string>

#include "normpack/value.hpp"

namespace normpack::api {

// Applies KEY=VALUE, where KEY is a path of keys, positions from 0 and names, and VALUE is YAML.
// Missing keys are created, and a bare name on the way becomes {type: name}.
void apply_override(Value& config, const std::string& assignment);

}  // namespace normpack::api
