#pragma once

#include <string>
#include <vector>

#include "io/files/file_hashes.hpp"
#include "normpack/value.hpp"

namespace normpack::api {

// From the bytes of YAML, of JSON, or of a result that records a config. `tables`, unless it is
// null, gets the hashes that a result records.
[[nodiscard]] Value parse_config(std::string bytes, const std::string& file,
                                 std::vector<io::FileHash>* tables = nullptr);

}  // namespace normpack::api
