#pragma once

#include <vector>

#include "api/config/view_keys.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// Gives the problem's first budgets these views, each shared by all that see the same. If all
// budgets with a limit see one vector of the paper's kind, it becomes the problem's own sizes and
// speeds. A budget that sees those gets no view.
void attach_views(Problem& problem, std::vector<ViewAsWritten> written);

}  // namespace normpack::api
