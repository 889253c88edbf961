#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_top_split(Registry& registry);

}  // namespace normpack::paper
