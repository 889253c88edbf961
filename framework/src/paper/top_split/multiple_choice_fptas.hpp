#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

void add_multiple_choice_fptas(Registry& registry);

}  // namespace normpack::paper
