#pragma once

#include <map>
#include <string>

#include "normpack/config.hpp"
#include "support/instances.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {

using Files = std::map<std::string, std::string>;

// The config that this YAML, which has no `solver`, gives beside these files.
inline Config config_with(const std::string& yaml, const Files& files,
                          const std::string& algorithm = "exhaustive") {
  const ScratchFolder folder;
  for (const auto& [name, text] : files) folder.write(name, text);
  folder.write("c.yaml", yaml + "\nsolver: {gap: 0, threads: 1, time_limit: inf, algorithm: " +
                             algorithm + "}\n");
  Registry own(registry());
  return load_config(own, folder.path("c.yaml"));
}

}  // namespace normpack::test
