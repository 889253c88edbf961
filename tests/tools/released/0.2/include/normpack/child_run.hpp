#pragma once

#include <functional>

#include "normpack/run.hpp"

namespace normpack {

// Offers the child's best solution to its parent, and from now on each better one as it comes, so
// that progress, checkpoints and an interrupted run have it. `lift` maps a solution of the child's
// problem to one of the parent's; leave it out if they have the same items. Bounds are not passed
// on. A run with no parent is a RunError.
void forward_solutions(Run& child, std::function<Solution(const Solution&)> lift = {});

}  // namespace normpack
