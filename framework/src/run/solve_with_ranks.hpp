#pragma once

#include "normpack/solve.hpp"

namespace normpack {

struct Ranks;

// As `solve`, which passes null.
[[nodiscard]] Result solve_with_ranks(const Problem& problem, const Algorithm& algorithm,
                                      const SolverOptions& options, const RunControl& control,
                                      Ranks* ranks);

}  // namespace normpack
