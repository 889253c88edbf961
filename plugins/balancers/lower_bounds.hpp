#pragma once

#include <cstddef>
#include <vector>

#include "judge.hpp"

// Loads whose k largest sum to no more than a placement's do, for every k. No true norm is then
// higher on them than on that placement.
namespace normpack::balancers {

// For every way to add `volume` to the loads: it is poured onto the lowest.
[[nodiscard]] std::vector<double> poured(std::vector<double> loads, double volume);

// For every placement: the largest jobs have a machine each, and the others are poured.
[[nodiscard]] std::vector<double> fluid_loads(Entries sizes, std::size_t machine_count);

// For every placement, and higher where machines hold two or three jobs: some machines must have
// more than their share of the largest jobs.
[[nodiscard]] std::vector<double> crowded_loads(Entries sizes, std::size_t machine_count,
                                                Judge& judge);

}  // namespace normpack::balancers
