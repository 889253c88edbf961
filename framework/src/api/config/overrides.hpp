#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "normpack/config.hpp"
#include "normpack/value.hpp"

namespace normpack::api {

// Whether a text that is to gain the key is short for {file: text}, and not for {type: text}.
using NamesTable = std::function<bool(const std::string& text, const std::string& key)>;

// Applies KEY=VALUE, where KEY is a path of keys, positions from 0 and names, and VALUE is YAML.
// Missing keys are created, and a bare name on the way becomes {type: name}.
void apply_override(Value& config, const std::string& assignment,
                    const NamesTable& names_table = {});

// All those of the options, for a config whose file is in `home`.
void apply_overrides(Value& tree, const Registry& registry, const std::filesystem::path& home,
                     const ConfigOptions& options);

}  // namespace normpack::api
