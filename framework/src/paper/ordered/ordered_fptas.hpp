#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_ordered_fptas(Registry& registry);

}  // namespace normpack::paper
