#pragma once

#include <string>
#include <vector>

#include "normpack/problem.hpp"
#include "results/claims.hpp"

namespace normpack {

// The solution that the claimed ids name, in their order. Each id that is unknown or repeated, and
// each pair that is no option, adds a fault.
[[nodiscard]] Solution claimed_solution(const Problem& problem, const Claims& claims,
                                        std::vector<std::string>& faults);

// The same without the ids and pairs that would add a fault.
[[nodiscard]] Solution surviving_solution(const Problem& problem, const Claims& claims);

// The ids alone.
[[nodiscard]] Claims claims_of(const Problem& problem, const Solution& solution);

}  // namespace normpack
