#pragma once

#include <memory>

#include "model/well_formed.hpp"
#include "normpack/algorithm.hpp"
#include "normpack/problem.hpp"

namespace normpack::host {

// The algorithm, but failing on any other problem. Its oracles were made for this one, so on
// another they could prove a false bound.
[[nodiscard]] std::shared_ptr<Algorithm> bound_to(const Problem& problem,
                                                  std::shared_ptr<const Algorithm> algorithm);

// The algorithm with ServesViews, ServesRules and ServesObjective, as far as it has accepted them.
[[nodiscard]] std::shared_ptr<Algorithm> serving(model::Accepted accepted,
                                                 std::shared_ptr<Algorithm> algorithm);

}  // namespace normpack::host
