#pragma once

#include <memory>
#include <string>
#include <vector>

#include "host/registry/made_part.hpp"
#include "io/files/file_hashes.hpp"
#include "io/table/formats.hpp"
#include "normpack/algorithm.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// What a config has for its runs besides SolverOptions. The layout of Config is fixed, so this
// travels with its algorithm.
struct RunSettings {
  std::vector<std::string> warnings = {};  // which become notes
  std::shared_ptr<const Solution> guide = {};
  std::vector<host::MadePart> parts = {};  // one for each of the config's
  std::vector<io::FileHash> tables = {};
  std::vector<std::string> changed_tables = {};  // which are among the warnings too
  io::TableFormats formats = {};
  std::string config_file = {};  // empty for a config in memory
};

[[nodiscard]] std::shared_ptr<const Algorithm> with_settings(
    std::shared_ptr<const Algorithm> algorithm, RunSettings settings);
[[nodiscard]] RunSettings settings_of(const Algorithm& algorithm);

}  // namespace normpack::api
