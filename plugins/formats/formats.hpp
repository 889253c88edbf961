#pragma once

#include "normpack/registry.hpp"

namespace normpack::formats {

void add_pisinger(Registry& registry);
void add_orlib_gap(Registry& registry);
void add_orlib_mknap(Registry& registry);
void add_orlib_pmed(Registry& registry);  // with and without capacities
void add_dimacs(Registry& registry);      // as a matching and as conflicts
void add_pabulib(Registry& registry);

}  // namespace normpack::formats
