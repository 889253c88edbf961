#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <vector>

#include "io/files/file_hashes.hpp"
#include "normpack/config.hpp"

// The key `tables` of a JSON result.
namespace normpack::api {

// Of the data files that the config has read.
[[nodiscard]] std::vector<io::FileHash> table_hashes_of(const Config& config);

// One line of JSON.
[[nodiscard]] std::string tables_json(std::span<const io::FileHash> hashes);
// Empty if the result has no such key, as those of 0.1. A malformed one is an InputError.
[[nodiscard]] std::vector<io::FileHash> table_hashes_in(const nlohmann::json& result,
                                                        const std::string& file);

// A sentence for each file that both lists have, with different hashes. Names start at the config's
// folder.
[[nodiscard]] std::vector<std::string> changes_between(std::span<const io::FileHash> recorded,
                                                       std::span<const io::FileHash> read,
                                                       const Config& config);

}  // namespace normpack::api
