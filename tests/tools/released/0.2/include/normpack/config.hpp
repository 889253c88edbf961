#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "normpack/algorithm.hpp"
#include "normpack/problem.hpp"
#include "normpack/registry.hpp"
#include "normpack/solve.hpp"
#include "normpack/table.hpp"
#include "normpack/value.hpp"

namespace normpack {

// A component that a config has wired in.
struct WiredPart {
  std::string key;  // its place in the config, such as "solver.algorithm.mwis"
  std::string kind;
  std::string name;
  std::string library;
  std::string guarantee;  // in words: how its factor follows from those of its slots
  std::optional<Factor> factor = {};
  std::optional<Factor> violation = {};
  bool is_default = false;
  bool thread_safe = false;
  std::size_t depth = 0;  // how many parts it is inside
  Value written = {};     // its `type` and parameters, with the defaults filled in
};

// All that a config describes, validated and wired.
struct Config {
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const Algorithm> algorithm;
  SolverOptions options;
  std::vector<std::string> files_read = {};  // the config, its tables and the plugins
  std::vector<WiredPart> parts = {};         // each before those inside it
  Value resolved = {};  // the config with every default filled in, which repeats the run
};

struct ConfigOptions {
  std::vector<std::string> overrides = {};  // each KEY=VALUE, such as "budgets.0.limit=40"
  NamedTables tables = {};                  // the config names one where it would name a file
  bool allow_plugins = true;                // if not, a config that names any is an InputError
  // Of the run to come. If set, its cancel or the config's time limit ends reading, with a
  // RunError.
  const RunControl* control = nullptr;
};

// Reads a config, or the one that a JSON result records. Its plugins are loaded into the registry,
// so threads that read such configs need a registry each.
[[nodiscard]] Config load_config(Registry& registry, const std::string& path,
                                 const ConfigOptions& options = {});

// The same for a config in memory. Its relative paths start at its key `folder`.
[[nodiscard]] Config make_config(Registry& registry, const Value& config,
                                 const ConfigOptions& options = {});

[[nodiscard]] Result solve(const Config& config, const RunControl& control = {});

// A JSON Schema of the configs that the registry's components allow, for editors.
[[nodiscard]] std::string config_schema(const Registry& registry);

}  // namespace normpack
