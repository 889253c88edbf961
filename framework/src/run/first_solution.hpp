#pragma once

#include "normpack/run.hpp"

namespace normpack::run {

// Offers as much of the solution as is feasible, keeping what earns most for its size, and counts
// `start_kept` and `start_dropped`. A named algorithm's result says where it came from.
void offer_first_solution(Run& run, const Solution& given, bool is_for_named_algorithm);

}  // namespace normpack::run
