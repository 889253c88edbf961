#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/files/file_hashes.hpp"
#include "normpack/config.hpp"

// How a JSON result records its config, and how that is read back to repeat the run.
namespace normpack::api {

// Each is one line of JSON.
[[nodiscard]] std::string json_of(const Value& value);
[[nodiscard]] std::string wiring_json(const Config& config);

struct RecordedConfig {
  std::string json;
  std::vector<io::FileHash> tables;
};

// The recorded config if the bytes are a result's, and nothing if they are anything else.
[[nodiscard]] std::optional<RecordedConfig> config_recorded_in(const std::string& bytes,
                                                               const std::string& file);

}  // namespace normpack::api
