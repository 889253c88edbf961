#pragma once

#include <memory>

#include "normpack/algorithm.hpp"
#include "presolve/rules/reduced_problem.hpp"

namespace normpack::host {

// An algorithm that was made for a reduced problem with nothing fixed, as one for the whole. The
// optimum is the same, so its bounds and its factor carry over.
[[nodiscard]] std::shared_ptr<Algorithm> on_reduced_problem(
    std::shared_ptr<const presolve::ReducedProblem> reduced,
    std::shared_ptr<const Algorithm> algorithm);

}  // namespace normpack::host
