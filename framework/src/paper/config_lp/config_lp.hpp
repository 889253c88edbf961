#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// Adds config_lp and max_config_lp.
void add_config_lp(Registry& registry);

}  // namespace normpack::paper
