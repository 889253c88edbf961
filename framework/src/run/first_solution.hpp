#pragma once

#include "normpack/run.hpp"

namespace normpack::run {

// Offers as much of the solution as is feasible, keeping what earns most for its size. Returns
// false if that breaks a rule.
bool offer_part_of(Run& run, const Solution& given, const std::optional<GuessOrigin>& origin);

}  // namespace normpack::run
