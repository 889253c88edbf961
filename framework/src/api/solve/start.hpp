#pragma once

#include <string_view>

#include "normpack/run.hpp"

namespace normpack::api {

// How the note on a repaired start opens.
inline constexpr std::string_view start_note = "the start ";

// Offers the solution, or as much of it as is feasible, and counts `start_kept` and
// `start_dropped`. If leaving choices out does not satisfy the rules, a short run of auto repairs
// it; but an algorithm with a factor above 1 takes nothing from auto that way.
void start_from(Run& run, const Solution& given, std::optional<double> factor);

}  // namespace normpack::api
