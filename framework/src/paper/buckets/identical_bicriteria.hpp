#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_identical_bicriteria(Registry& registry);

}  // namespace normpack::paper
