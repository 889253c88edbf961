#pragma once

#include "normpack/solve.hpp"
#include "parallel/rank_links.hpp"

namespace normpack::api {

// As `solve`, which passes null.
[[nodiscard]] Result solve_with_ranks(const Problem& problem, const Algorithm& algorithm,
                                      const SolverOptions& options, const RunControl& control,
                                      parallel::Ranks* ranks);

}  // namespace normpack::api
