#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// identical_ptas and related_ptas.
void add_scheduling_schemes(Registry& registry);

}  // namespace normpack::paper
