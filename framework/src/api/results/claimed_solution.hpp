#pragma once

#include <string>
#include <vector>

#include "api/results/claims.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// The solution that the claimed ids name, in their order. Each id that is unknown or repeated, and
// each pair that is no option, adds a fault.
[[nodiscard]] Solution claimed_solution(const Problem& problem, const Claims& claims,
                                        std::vector<std::string>& faults);

// The same without the ids and pairs that would add a fault.
[[nodiscard]] Solution surviving_solution(const Problem& problem, const Claims& claims);

// The ids alone.
[[nodiscard]] Claims claims_of(const Problem& problem, const Solution& solution);

}  // namespace normpack::api
