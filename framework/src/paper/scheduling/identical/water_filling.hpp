#pragma once

#include <span>
#include <vector>

#include "paper/scheduling/steps/scheduling_instance.hpp"

namespace normpack::paper::ptas {

// The level that this work reaches when it is poured onto the least loaded machines. Among all
// fractional assignments, that one has the lowest value under every true norm.
[[nodiscard]] double water_level(std::vector<double> preloads, double work);

// Adds the jobs, whose ranks must rise, by rounding that assignment. Then takes at most one of them
// off each machine, so that none has gained work above the level, and returns those. The bins may
// change places.
std::vector<Index> fill_to_level(const SchedulingInstance& instance, std::span<const Index> ranks,
                                 Schedule& bins);

}  // namespace normpack::paper::ptas
