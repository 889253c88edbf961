#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_threshold_matroid(Registry& registry);

}  // namespace normpack::paper
