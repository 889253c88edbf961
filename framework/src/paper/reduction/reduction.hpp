#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_reduction(Registry& registry);

}  // namespace normpack::paper
