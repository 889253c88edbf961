#pragma once

#include <cstdint>

#include "command_line.hpp"
#include "normpack/config.hpp"

namespace normpack::tool {

enum class Exit : std::uint8_t {
  done = 0,
  wrong_result = 1,
  bad_input = 2,
  failure = 3,
  no_solution = 4
};

// Loads the standard plugins, and then the config as the request changes it.
[[nodiscard]] inline Config requested_config(Registry& registry, const Request& request,
                                             const RunControl* control = nullptr) {
  registry.load_standard_plugins();
  return load_config(registry, request.config,
                     {.overrides = request.overrides,
                      .allow_plugins = !request.no_config_plugins,
                      .control = control});
}

[[nodiscard]] Exit solve_command(Registry& registry, const Request& request,
                                 Clock::time_point start);
[[nodiscard]] Exit sweep_command(Registry& registry, const Request& request);
[[nodiscard]] Exit compare_command(Registry& registry, const Request& request);
[[nodiscard]] Exit check_command(Registry& registry, const Request& request);
[[nodiscard]] Exit export_command(Registry& registry, const Request& request);
[[nodiscard]] Exit test_plugin_command(Registry& registry, const Request& request);

}  // namespace normpack::tool
