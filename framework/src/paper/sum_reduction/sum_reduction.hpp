#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_sum_reduction(Registry& registry);

}  // namespace normpack::paper
